import { expect } from 'chai';
import { Container, decorate, inject, injectable } from 'inversify';
import { algorithmsModule } from '../../algorithms/index.js';
import * as bare from '../../core/index.js';
import * as proxflow from '../../index.js';
import { operatorsModule } from '../../operators/index.js';
import { l1, pluginsModule } from '../../plugins/index.js';

const { createContainer, defineProx, defineStepRule, evaluate, lasso, listPlugins, minimize, prox } =
  proxflow;
const { PluginError, pluginModule, RANDOM, TOKENS } = proxflow;

/** A function whose prox is always `level`, which shows which plugin a name reached. */
const flat = (name, level, more = {}) =>
  defineProx({
    name,
    ...more,
    create: () => ({
      value: (x) => (x.every((v) => v === level) ? 0 : Infinity),
      prox: (out) => out.fill(level),
    }),
  });
const reached = (spec, container) => prox(spec, [3], 1, { container })[0];
const data = { A: [[1]], b: [3], lambda: 1 };

describe("a user's plugin", () => {
  it('needs no registering through its helper, and is not registered by being defined', () => {
    expect(reached(flat('mine', 7)())).to.equal(7);
    expect(() => reached('mine')).to.throw(PluginError, /Unknown prox 'mine'/);
  });

  it('is reached by name in its container, and in no other', () => {
    expect(reached('mine', createContainer(flat('mine', 7)))).to.equal(7);
    expect(() => reached('mine', createContainer())).to.throw(PluginError);
  });

  it("shadows a built-in in the user's own specs only", () => {
    const container = createContainer(flat('l1', 7));
    expect(reached('l1', container)).to.equal(7);
    expect(reached(l1(), container)).to.equal(2);
    expect(lasso(data, { container }).solveSync().x[0]).to.be.closeTo(2, 1e-6);
    expect(listPlugins({ kind: 'prox', container }).filter(({ name }) => name === 'l1')).to.have.length(1);
  });

  it('replaces a built-in everywhere with override', () => {
    const container = createContainer(flat('l1', 7, { override: true }));
    expect([reached('l1', container), reached(l1(), container)]).to.deep.equal([7, 7]);
    let steps = 0;
    const counted = defineStepRule({
      name: 'backtracking',
      override: true,
      create: () => ({ propose: () => (steps++, 0.5) }),
    });
    const { iteration } = lasso(data, {
      algorithm: 'fista',
      container: createContainer(counted),
    }).solveSync();
    expect(steps).to.equal(iteration).and.be.above(0);
  });

  it('may not share its name with another of its kind', () => {
    expect(() => createContainer(flat('mine', 1), flat('mine', 2))).to.throw(
      PluginError,
      /Two prox plugins are named 'mine'/,
    );
  });

  it('may be given twice, in lists and modules, and may share its name with another kind', () => {
    const mine = flat('mine', 7);
    const step = defineStepRule({ name: 'mine', create: () => ({ propose: () => 1 }) });
    expect(reached('mine', createContainer(mine, [mine, [step]], pluginModule([mine])))).to.equal(7);
  });

  it('is told what it lacks', () => {
    const empty = defineProx({ name: 'empty', create: () => ({}) });
    expect(() => reached(empty())).to.throw(PluginError, /'empty' must create an object with prox/);
    expect(() => createContainer({ name: 'raw' })).to.throw(PluginError, /define…/);
  });
});

describe('an unknown name', () => {
  it("suggests the nearest, among the user's plugins too", () => {
    expect(() => reached('nucelar')).to.throw(PluginError, /'nuclear'/);
    expect(() => reached('my-penalti', createContainer(flat('my-penalty', 1)))).to.throw(
      PluginError,
      /'my-penalty'/,
    );
  });

  it('says so when it is that of another kind', () => {
    expect(() => reached('fista')).to.throw(PluginError, /kind 'algorithm'/);
  });
});

describe('an @injectable class', () => {
  class Noise {
    static kind = 'prox';
    name = 'noise';

    constructor(random) {
      this.random = random;
    }

    create({ seed }, context) {
      const level = this.random(context.workspace)(seed).uniform();
      return { prox: (out) => out.fill(level) };
    }
  }
  decorate(inject(RANDOM.token), Noise, 0);
  decorate(injectable(), Noise);

  it('is a plugin, with a service injected', () => {
    expect(reached({ use: 'noise', seed: 5 }, createContainer(Noise))).to.equal(
      proxflow.seededRandom(5).uniform(),
    );
  });

  it('gets the service that the user has bound', () => {
    const container = new Container({ parent: createContainer() });
    container.bind(RANDOM.token).toConstantValue(() => () => ({ uniform: () => 0.25 }));
    container.bind(TOKENS.prox).to(Noise);
    expect(reached('noise', container)).to.equal(0.25);
  });
});

describe("an app's own container", () => {
  it('takes our modules beside its own bindings, and plugins that are bound later', () => {
    const container = new Container();
    container.bind('app').toConstantValue('mine');
    container.load(
      operatorsModule,
      pluginsModule,
      algorithmsModule,
      proxflow.problemsModule,
      proxflow.servicesModule,
    );
    expect(minimize({ use: 'lasso', ...data }, { container }).solveSync().x[0]).to.be.closeTo(2, 1e-6);
    expect(listPlugins({ container })).to.have.length(listPlugins().length);
    container.load(pluginModule([flat('late', 7)]));
    expect([reached('late', container), container.get('app')]).to.deep.equal([7, 'mine']);
  });

  it('has only what was loaded into it', () => {
    const container = bare.createContainer(pluginsModule);
    expect(evaluate('l1', [-3], { container })).to.equal(3);
    expect(() => lasso(data, { container }).solveSync()).to.throw(PluginError, /Unknown/);
    expect(() => bare.prox('l1', [3])).to.throw(PluginError, /Unknown prox 'l1'/);
  });
});
