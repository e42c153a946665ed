// A classic script in the head, so that the page never flashes in the wrong theme.
{
  const { dataset } = document.documentElement;
  dataset.theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  try {
    dataset.theme = localStorage.getItem("theme") ?? dataset.theme;
    dataset.scheme = localStorage.getItem("scheme") ?? "colour";
  } catch {
    // Storage is switched off; the defaults stand.
  }
}
