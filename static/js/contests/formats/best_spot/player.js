// A player's town in a round of Best Spot. The match has a socket of its own, as a placement round's run has.
import { loadGeometry } from "../../../map/map.js";
import { MatchConnection } from "../../../matches/connection.js";
import { MatchView } from "../../../matches/view.js";

/** @import {PlayerPart} from "../format.js" */

/** @type {PlayerPart["mount"]} */
async function mount(root, _contestId, _contest, { details }) {
  const id = Number(details.match);
  const geometry = await loadGeometry(`/matches/${id}/map.json`);
  const connection = new MatchConnection(id);
  await connection.loaded();
  const view = new MatchView(root, connection, geometry);
  return {
    update() {},
    destroy() {
      connection.socket.close();
      view.destroy();
    },
  };
}

/** @type {PlayerPart} */
export default {
  viewKey: (_contest, round, phase) =>
    ["countdown", "running", "paused", "over"].includes(phase) && `best spot ${round.id}`,
  mount,
};
