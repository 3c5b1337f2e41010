// Shows the files that were chosen, and lets each choice add to the last. Forms work without it.

const THUMBNAIL_WIDTH = 240;

async function drawPhoto(file, placeholder) {
  try {
    const photo = await createImageBitmap(file);
    const canvas = document.createElement("canvas");
    canvas.width = THUMBNAIL_WIDTH;
    canvas.height = Math.ceil((THUMBNAIL_WIDTH * photo.height) / photo.width);
    canvas.getContext("2d").drawImage(photo, 0, 0, canvas.width, canvas.height);
    photo.close();
    placeholder.replaceWith(canvas);
  } catch {
    // The browser cannot read this format, so the file's ending stands for it.
  }
}

function thumbnail(file, removeLabel, remove) {
  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const ending = file.name.split(".").pop().slice(0, 5).toUpperCase();
  const placeholder = element("span", { className: "no-picture", textContent: ending });
  const button = element("button", { type: "button", className: "link", textContent: removeLabel });
  button.setAttribute("aria-label", `${removeLabel} ${file.name}`);
  button.addEventListener("click", remove);
  const item = element("li");
  item.append(placeholder, element("span", { className: "caption", textContent: file.name }), button);
  if (file.type.startsWith("image/")) drawPhoto(file, placeholder);
  return item;
}

function gatherFiles(area) {
  const inputs = [...area.querySelectorAll("input[type=file]")];
  const main = inputs.at(-1);
  const list = area.querySelector(".thumbnails") ?? document.createElement("ul");
  const kept = [...list.children];
  const chosen = new Map();
  const store = () => {
    const transfer = new DataTransfer();
    for (const file of chosen.keys()) transfer.items.add(file);
    for (const input of inputs) if (input !== main) input.value = "";
    main.files = transfer.files;
    list.replaceChildren(...kept, ...chosen.values());
  };
  const take = (input) => {
    if (!main.multiple && input.files.length) {
      chosen.clear();
      kept.length = 0;
    }
    for (const file of input.files) {
      const remove = () => {
        chosen.delete(file);
        store();
        main.focus();
      };
      chosen.set(file, thumbnail(file, area.dataset.remove, remove));
    }
    store();
  };
  area.classList.add("scripted");
  area.querySelector("[data-script-only]").hidden = false;
  list.className = "thumbnails";
  area.querySelector(".pickers").before(list);
  for (const input of inputs) input.addEventListener("change", () => take(input));
  // Going back to the page restores what was chosen, with no event.
  window.addEventListener("pageshow", () => chosen.size || take(main));
}

document.querySelectorAll("[data-files]").forEach(gatherFiles);
