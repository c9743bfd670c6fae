import { distinctUntilChanged, fromEvent, map, startWith, type Observable } from 'rxjs';
import { element } from './element.js';

/** Tabs that follow the address's hash. `fill` runs when a panel is first shown; each visit emits what it returned. */
export function tabs<Item extends { id: string; label: string }, Content>(
  list: HTMLElement,
  panels: HTMLElement,
  items: readonly Item[],
  fill: (item: Item, panel: HTMLElement) => Content,
): Observable<Content> {
  const contents: Content[] = [];
  const pairs = items.map(({ id, label }, index) => {
    const tab = element('button', { type: 'button', role: 'tab', id: `${id}-tab` }, label);
    const panel = element('div', { role: 'tabpanel', id: `${id}-panel` });
    tab.setAttribute('aria-controls', panel.id);
    panel.setAttribute('aria-labelledby', tab.id);
    tab.addEventListener('click', () => (location.hash = id));
    tab.addEventListener('keydown', (event) => {
      const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
      if (target === undefined || event.altKey || event.metaKey) return;
      event.preventDefault();
      const next = pairs.at(target % pairs.length)!.tab;
      next.focus();
      next.click();
    });
    list.append(tab);
    panels.append(panel);
    return { tab, panel };
  });

  return fromEvent(window, 'hashchange').pipe(
    startWith(undefined),
    map(() => items.findIndex(({ id }) => `#${id}` === location.hash)),
    map((found) => Math.max(found, 0)),
    distinctUntilChanged(),
    map((shown) => {
      pairs.forEach(({ tab, panel }, index) => {
        tab.ariaSelected = String(index === shown);
        tab.tabIndex = index === shown ? 0 : -1;
        panel.hidden = index !== shown;
      });
      return (contents[shown] ??= fill(items[shown], pairs[shown].panel));
    }),
  );
}
