// Each condition that `infer` decides has the answer that `tsc` gives. The others accept any value.

import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { bflooSpec, repository, write } from "./shop.js";
import { refusedClaims } from "./tsc.js";

const source = fs.readFileSync(`${repository}/tests/fixtures/declarations/relations.ts`, "utf8");

/** @param {string} name */
function listed(name) {
  const lines = source.split(`export type ${name} = [\n`)[1].split("\n];")[0].split("\n");
  return lines.map((line) => line.trim().slice(0, -1));
}

const [subjects, operators, probes] = ["Subjects", "Operators<T>", "Probes"].map(listed);
const aliases = [
  ...subjects.map((type, index) => `type S${index} = ${type};`),
  ...operators.map((type, index) => `type O${index}<T> = ${type};`),
];

/**
 * Returns the share of `questions` that we decide, and asserts that `tsc` agrees on those.
 * @param {{type: string, label: string}[]} questions
 */
function decidedShare(questions) {
  const members = questions.map(({ type }, index) => `q${index}: ${type};`);
  const declarations = [source, ...aliases, `export interface Answers { ${members.join("\n")} }`].join("\n");
  const schema = JSON.parse(bflooSpec("infer", write("answers.ts", declarations), "--type", "Answers"));
  const answers = questions.map((question, index) => {
    const own = schema.definitions.Answers.properties[`q${index}`];
    assert.ok(own.const || Object.keys(own).length === 0, question.label);
    return { ...question, answer: own.const };
  });
  const decided = answers.filter(({ answer }) => answer);
  // This answer is wrong, and shows that `tsc` has checked the lines.
  const control = { type: "Fits<1, 2>", label: "control", answer: "yes" };
  const claims = [...decided, control];
  const refused = refusedClaims([source, ...aliases].join("\n"), claims.map(({ type, answer }) => [type, `"${answer}"`]));
  const wrong = claims.filter((_, index) => refused.has(index)).map(({ label, answer }) => `${label}: ${answer}`);
  assert.deepEqual(wrong.slice(-10), ["control: yes"]);
  return decided.length / questions.length;
}

for (const relation of ["Fits", "Same"]) {
  test(`${relation} of each pair of subjects`, (context) => {
    const questions = subjects.flatMap((one, row) =>
      subjects.map((other, column) => ({ type: `${relation}<S${row}, S${column}>`, label: `${relation}<${one}, ${other}>` })),
    );
    const share = decidedShare(questions);
    context.diagnostic(`${share.toFixed(3)} of ${questions.length} are decided`);
    assert.ok(share > 0.94);
  });
}

test("each operator on each subject, against each probe", (context) => {
  const shares = operators.map((operator, index) =>
    decidedShare(
      subjects.flatMap((subject, row) =>
        probes.flatMap((probe) => [
          { type: `Fits<O${index}<S${row}>, ${probe}>`, label: `${operator}, for ${subject}, fits ${probe}` },
          { type: `Fits<${probe}, O${index}<S${row}>>`, label: `${operator}, for ${subject}, takes ${probe}` },
        ]),
      ),
    ),
  );
  const share = shares.reduce((sum, own) => sum + own) / shares.length;
  context.diagnostic(`${share.toFixed(3)} of ${operators.length * subjects.length * probes.length * 2} are decided`);
  assert.ok(share > 0.9);
});
