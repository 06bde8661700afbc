// A form's scripts, as chips. Their sources are packed, since they go into addresses.
import { find, findAll, notify, setText } from "./dom.js";

/** @param {Element} chip */
function partsOf(chip) {
  const [box, source, label] = findAll("input", HTMLInputElement, chip);
  return { box, source, label };
}

/**
 * @param {(removed?: string) => void} changed is told the key of a script that was removed
 * @returns {() => void} a function to call when something else has changed the chips' fields
 */
export function setUpScripts(changed) {
  const [list, add] = [find("#scripts", HTMLElement), find("#add-script", HTMLElement)];
  const chips = () => findAll(".script-chip", HTMLElement, list);

  function reflect() {
    for (const chip of chips()) {
      const { box, source, label } = partsOf(chip);
      const name = label.value || box.value.replace("~", "-");
      chip.hidden = source.value === "" && !box.checked;
      setText(find("label span", HTMLElement, chip), name);
      find("button", HTMLElement, chip).ariaLabel = `Edit or remove ${name}`;
    }
  }

  function newChip() {
    const copy = document.importNode(find("template", HTMLTemplateElement, list).content, true);
    const chip = find(".script-chip", HTMLElement, copy);
    const { box, source, label } = partsOf(chip);
    for (let n = 2; chips().some((other) => partsOf(other).box.value === box.value); n++) box.value = `script~${n}`;
    [source.name, label.name] = [`source.${box.value}`, `label.${box.value}`];
    add.before(chip);
    return chip;
  }

  /** @param {HTMLElement} [chip] */
  async function edit(chip) {
    // The editor comes only when it is asked for, so that it does not delay the first picture.
    const dialog = await import("./scriptdialog.js").catch(() => notify("The server cannot be reached."));
    const name = chip?.querySelector("label span")?.textContent;
    await dialog?.open({
      verdict: findAll(".checks li", HTMLElement).find(({ dataset }) => dataset.label === name)?.textContent ?? "",
      script: chip && { source: partsOf(chip).source.value, label: partsOf(chip).label.value },
      otherLabels: chips().flatMap((other) => (other === chip ? [] : partsOf(other).label.value)),
      onSave(script, tuning) {
        const { box, source, label } = partsOf(chip ?? newChip());
        [box.checked, box.dataset.target, source.value, label.value] = [true, tuning, script.source, script.label];
        reflect();
        changed();
      },
      onRemove() {
        chip?.remove();
        add.focus();
        reflect();
        changed(chip && partsOf(chip).box.value);
      },
    });
  }

  add.addEventListener("click", () => edit());
  list.addEventListener("click", ({ target }) => {
    const chip = chips().find((chip) => target instanceof Node && chip.querySelector("button")?.contains(target));
    if (chip) edit(chip);
  });
  reflect();
  return reflect;
}

/** @param {string[]} colours of the scripts that race, in their order */
export function colourScripts(colours) {
  for (const [place, picture] of findAll("#scripts :checked + svg", SVGElement).entries()) {
    const colour = colours[place];
    if (colour && picture.getAttribute("color") !== colour) picture.setAttribute("color", colour);
  }
}
