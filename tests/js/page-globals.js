// The little of a page that modules without a DOM rely on: its language, and Django's catalogue for English.
Object.assign(globalThis, {
  document: { documentElement: { lang: "en" } },
  gettext: (text) => text,
  pgettext: (_context, text) => text,
  ngettext: (singular, plural, count) => (count === 1 ? singular : plural),
  interpolate: (template, values) => template.replace(/%\((\w+)\)s/g, (_, name) => String(values[name])),
  matchMedia: () => ({ matches: false, addEventListener() {} }),
});
