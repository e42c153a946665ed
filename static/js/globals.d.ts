// Django's JavaScript catalogue and Leaflet load as classic scripts.
declare function gettext(text: string): string;
declare function pgettext(context: string, text: string): string;
declare function ngettext(singular: string, plural: string, count: number): string;
declare function interpolate(template: string, values: Record<string, unknown>, named: true): string;
declare const L: typeof import("leaflet");
