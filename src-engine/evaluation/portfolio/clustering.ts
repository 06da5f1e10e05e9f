/** The order of the leaves when assets are clustered by their mean correlation (average linkage). */
export function clusterOrder(correlations: Float64Array, count: number): number[] {
  const similarity = correlations.slice();
  const clusters = Array.from({ length: count }, (_, i) => [i]);
  const open = [...clusters.keys()];
  while (open.length > 1) {
    let [first, second] = open;
    for (let a = 0; a < open.length; a++) {
      for (let b = a + 1; b < open.length; b++) {
        if (similarity[open[a] * count + open[b]] > similarity[first * count + second])
          [first, second] = [open[a], open[b]];
      }
    }
    const share = clusters[first].length / (clusters[first].length + clusters[second].length);
    for (const other of open) {
      similarity[first * count + other] = similarity[other * count + first] =
        share * similarity[first * count + other] + (1 - share) * similarity[second * count + other];
    }
    clusters[first] = [...clusters[first], ...clusters[second]];
    open.splice(open.indexOf(second), 1);
  }
  return clusters[open[0]];
}
