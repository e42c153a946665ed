// The hunt's story under each kind of sensor, and lost water in everyday units.
import { number, say } from "../lib/format.js";

/** @import {Clues, Kind} from "./readings.js" */

/** @param {Kind} kind @param {Clues} clues */
export function story(kind, { digs, biased, noticed }) {
  const told = {
    pressure: {
      title: gettext("Leak hunt"),
      headline: gettext("A pipe has burst!"),
      chart: gettext("Fall in pressure"),
      reading: gettext("Sensor A feels the leak most. The pressure falls most near a leak and beyond it."),
      task: gettext("Tap a pipe that you suspect."),
    },
    flow: {
      title: gettext("Leak hunt"),
      headline: say(ngettext("%(count)s junction is leaking!", "%(count)s junctions are leaking!", digs), { count: digs }),
      chart: gettext("Extra flow"),
      reading: biased ? gettext("The arrows show extra water on its way to a leak, but one meter is wrong.") : gettext("The arrows show extra water on its way to a leak."),
      task: say(ngettext("Tap %(count)s junction that you suspect.", "Tap %(count)s junctions that you suspect.", digs), { count: digs }),
    },
    quality: {
      title: gettext("Hunt for the source"),
      headline: gettext("Something is in the water!"),
      chart: gettext("Alarm, after the first one"),
      reading: gettext("It travels with the water, so it got in upstream of the first alarm."),
      task: gettext("Tap a junction that you suspect."),
    },
  }[kind];
  return noticed ? told : { ...told, reading: gettext("Your sensors notice nothing, so look where they are blind.") };
}

const [BUCKET, BATHTUB, TANKER, POOL] = [10, 150, 20_000, 2_500_000]; // litres

/** @param {number} litres */
export function everydayAmount(litres) {
  const size = [POOL, TANKER, BATHTUB].find((each) => litres >= (each === TANKER ? 10 : 2) * each) ?? BUCKET;
  const count = Math.round(litres / size);
  const templates = {
    [POOL]: ngettext("%(count)s Olympic pool", "%(count)s Olympic pools", count),
    [TANKER]: ngettext("%(count)s tanker lorry", "%(count)s tanker lorries", count),
    [BATHTUB]: ngettext("%(count)s bathtub", "%(count)s bathtubs", count),
    [BUCKET]: ngettext("%(count)s bucket", "%(count)s buckets", count),
  };
  return say(templates[size], { count: number(count) });
}
