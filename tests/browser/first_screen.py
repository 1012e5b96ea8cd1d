"""Counts the words and controls of the first screen, at 1440 by 900 pixels: python -m tests.browser.first_screen."""

from pathlib import Path
from tempfile import TemporaryDirectory

from tests.browser.driver import visit
from tests.browser.launch import browsing, serving

COUNT = """() => {
    const inView = (box) => box.width > 1 && box.height > 1 && box.top < innerHeight && box.bottom > 0;
    const shown = (element) => element.checkVisibility({opacityProperty: true, visibilityProperty: true});
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), range = new Range();
    const words = {page: [], figures: []};
    while (texts.nextNode()) {
        const node = texts.currentNode, parent = node.parentElement;
        if (!shown(parent) || parent.closest('[data-testid=stIconMaterial], #js-plotly-tester')) continue;
        for (const word of node.data.matchAll(/\\S*\\p{L}\\S*/gu)) {
            range.setStart(node, word.index), range.setEnd(node, word.index + word[0].length);
            if (inView(range.getBoundingClientRect())) words[parent.closest('svg') ? 'figures' : 'page'].push(word[0]);
        }
    }
    const kinds = 'a[href], button, summary, [role=tab], [role=combobox], .stCheckbox';
    const controls = [...document.querySelectorAll(kinds)]
        .filter((one) => shown(one) && inView(one.getBoundingClientRect()))
        .filter((one) => !(one.closest('.stSelectbox') && one.ariaLabel === 'Open'));
    const lists = controls.filter((one) => one.value).flatMap((one) => one.value.match(/\\S*\\p{L}\\S*/gu) ?? []);
    const help = controls.filter((one) => one.closest('[data-testid=stTooltipIcon]') && !one.innerText.trim());
    return {words: words.page.length + lists.length, inFigures: words.figures.length, controls: controls.length,
        help: help.length, names: controls.map((one) => one.ariaLabel || one.innerText)};
}"""

if __name__ == "__main__":
    with TemporaryDirectory() as folder, serving(Path(folder)) as address, browsing() as browser:
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        visit(page, address)
        found = page.evaluate(COUNT)
    print(f"{found['words']} words, and {found['inFigures']} more in figures")
    print(f"{found['controls']} controls, {found['help']} of them help icons: {found['names']}")
