/** Functions that WebDriver runs inside the page, so they can use nothing from outside themselves. */

export function findControl(name) {
  const scope = document.querySelector('dialog[open]') ?? document;
  const nameOf = (control) => control.ariaLabel ?? control.textContent.trim();
  const usable = [...scope.querySelectorAll('button, input, select, summary, [role=button]')].filter(
    (control) => !control.disabled,
  );
  return (
    usable.find((control) => control.id === name || nameOf(control) === name) ??
    usable.find((control) => nameOf(control).startsWith(name))
  );
}

/** A change reaches the screen within two frames. */
export function isQuiet(answer) {
  const busy = () => document.querySelector('[aria-busy=true]');
  if (busy()) answer(false);
  else requestAnimationFrame(() => requestAnimationFrame(() => answer(!busy())));
}

export async function countPixels(png, colour, answer) {
  const image = Object.assign(new Image(), { src: `data:image/png;base64,${png}` });
  await image.decode();
  const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
  context.drawImage(image, 0, 0);
  const { data } = context.getImageData(0, 0, image.width, image.height);
  let count = 0;
  for (let at = 0; at < data.length; at += 4)
    count += colour.every((value, channel) => Math.abs(data[at + channel] - value) < 8);
  answer(count);
}

export function switchLiveOff() {
  const untick = () => document.querySelector('[aria-label="Live design"]:checked')?.click();
  new MutationObserver(untick).observe(document.body, { childList: true });
  untick();
}
