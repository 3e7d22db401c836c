// The section on the GreedyLAP paper's own experiment.
import { signed, table } from './study-tables.mjs';

/** The comparisons of a claim come with the one that supports it least first. */
function claimRow({ claim, source, verdict, unit, comparisons: [{ against, difference, ci95 }] }) {
  const evidence = `${signed({ mean: difference, halfWidth: ci95 })} ${unit} against ${against}`;
  return [`${claim} (${source})`, verdict, evidence];
}

export function paperClaims(results) {
  const { claims, drops } = results.paper();
  const rows = claims.filter(({ scheme }) => scheme === 'greedy-lap').map(claimRow);
  return {
    text: `## Do the paper's claims hold?

\`\`\`sh
pilotdrift paper                    # writes the counterparts of its figures to paper-figures/
pilotdrift paper --drops 500 --set radio.processing=zf --set network.antennas=200 --json
\`\`\`

This repeats the experiment of Ngala et al., "A greedy algorithm for pilot contamination mitigation using LAP", Journal of
Engineering and Applied Science 70, 67 (2023). Users stand still, only the target cell runs a scheme, and all schemes get the
same ${drops.toLocaleString('en-US')} drops.

**The paper's Table 1, Algorithm 1 and figures were not available to us**, so the settings are ours. There are three cells of
radius 500 m with 10 users and pilots each, 100 antennas, uplink MR, and equal powers for 20 dB at the edge. \`--json\` lists them
under \`settings\`, and \`--set\` changes any. The paper never defines its costs either. \`greedy-lap\` takes the reciprocal of the
SINR in its eq. 10, and the command also judges \`greedy-lap-mutual\`, which adds the harm done.

${table(['Claim', 'Verdict', 'The difference that supports it least'], rows)}

A claim holds if every paired interval is on its side. It does not if one is on the other side, even after Bonferroni's
widening. Our sum rate leaves out the pilots' share of the block, which could make it fall with K.
`,
  };
}
