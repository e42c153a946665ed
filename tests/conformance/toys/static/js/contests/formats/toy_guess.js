/** @type {import("./format.js").Format} */
export default {
  score: (points) => `${points} for the guess`,
  facts: ({ details }) => [["help", `${details.points_a_pipe} points a pipe`]],
  howToWin: "Guess well.",
  activities: { guessed: ["success", "has guessed"] },
  hasDebrief: false,
};
