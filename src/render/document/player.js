"use strict";
const MILLISECONDS_PER_CYCLE = 4000;

for (const player of document.querySelectorAll(".player")) {
  const [button, slider, readout] = player.querySelectorAll("button, input, output");
  const moments = JSON.parse(player.dataset.moments);
  const frames = moments.map(() => []);
  for (const group of player.querySelectorAll("[data-frame]")) {
    frames[group.dataset.frame].push(group);
  }
  let shown = 0;
  let timer = null;

  const show = (index) => {
    frames[shown].forEach((group) => group.setAttribute("display", "none"));
    frames[index].forEach((group) => group.removeAttribute("display"));
    slider.value = shown = index;
    slider.setAttribute("aria-valuetext", moments[index]);
    readout.textContent = moments[index];
  };
  const step = () => show((shown + 1) % frames.length);
  const setPlaying = (playing) => {
    clearInterval(timer);
    timer = playing ? setInterval(step, MILLISECONDS_PER_CYCLE / frames.length) : null;
    button.textContent = playing ? "Pause" : "Play";
  };

  button.addEventListener("click", () => setPlaying(timer === null));
  slider.addEventListener("input", () => {
    setPlaying(false);
    show(slider.valueAsNumber);
  });
  show(0);
  player.querySelector(".controls").hidden = false;
}
