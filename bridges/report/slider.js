for (const figure of document.querySelectorAll(".slider")) {
  const data = JSON.parse(figure.querySelector("script").textContent);
  const input = figure.querySelector("input");
  const left = Math.min(0, ...data.position.map((c, i) => c - data.cast[i]), ...data.supports);
  const right = Math.max(data.position.at(-1) + data.nose, ...data.supports);
  const X = (x) => (25 + (750 * (x - left)) / (right - left)).toFixed(1);
  const Y = (moment) => (92 - 0.8 * moment).toFixed(1);

  const drawing = (i) => {
    const c = data.position[i];
    const cast = data.s.map((_, j) => j).filter((j) => data.s[j] <= data.cast[i] + 0.01);
    const points = (values, order) => order.map((j) => `${X(c - data.s[j])},${Y(values[j])}`);
    const band = [...points(data.high, cast), ...points(data.low, [...cast].reverse())];
    const [rear, joint, tip] = [c - data.cast[i], c, c + data.nose].map(X);
    const few = data.supports.filter((x) => x >= 0).length <= 16;
    const supports = data.supports.map((x, j) => {
      const R = data.R[i][j];
      const label = few && x >= 0 && R ? `<text x="${X(x)}" y="226">${R}</text>` : "";
      return `<path d="M${X(x)} 198l-5 12h10z" fill="${R ? "#444" : "#ccc"}"/>${label}`;
    });
    return `
      <polygon points="${band}" fill="#1f5fa8" fill-opacity="0.12"/>
      <path d="M25 ${Y(0)}H775" stroke="#999" stroke-width="0.6"/>
      <polyline points="${points(data.M[i], cast)}" fill="none" stroke="#1f5fa8" stroke-width="2"/>
      <path d="M${rear} 184H${joint}v14H${rear}z" fill="#d5d8dc" stroke="black" stroke-width="0.6"/>
      <path d="M${joint} 184L${tip} 193v5H${joint}z" fill="#f3dfb5" stroke="black" stroke-width="0.6"/>
      ${supports.join("")}`;
  };
  const words = (i) =>
    `Position ${data.position[i]} m${data.landed[i] ? "" : ", just before landing"}: ` +
    `tip ${data.tip[i]} mm; with all actions, M from ${data.range[i][0]} to ${data.range[i][1]} kNm`
      .replaceAll("-", "−");
  const svg = figure.querySelector("svg");
  const draw = () => {
    svg.innerHTML = drawing(input.valueAsNumber);
    figure.querySelector("output").textContent = words(input.valueAsNumber);
  };

  // On paper, the governing stages stand in for the slider.
  const printed = data.printed.flatMap((i) => [
    Object.assign(svg.cloneNode(), { innerHTML: drawing(i) }),
    Object.assign(document.createElement("p"), { textContent: words(i) }),
  ]);
  figure.nextElementSibling.querySelector("div").replaceChildren(...printed);

  input.max = data.position.length - 1;
  input.value = data.first;
  input.addEventListener("input", draw);
  draw();
}
