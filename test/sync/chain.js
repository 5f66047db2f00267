/** The host's store as the protocol describes it, in memory, so that a test can cut a sync off at any message. */
export function createChain() {
  const chain = {
    commits: [],
    state(from = 0) {
      const latest = new Map();
      for (const { logins, removed } of chain.commits.slice(from)) {
        for (const login of logins) latest.set(login.id, login);
        for (const id of removed) latest.set(id, null);
      }
      return latest;
    },
    async request(op, sent) {
      const params = JSON.parse(JSON.stringify(sent));
      const head = chain.commits.at(-1)?.commit ?? null;
      if (op === "push") {
        if (params.after === head) chain.commits.push({ ...params, time: Date.now() });
        return { stored: params.after === head };
      }
      const indexOf = (id) => chain.commits.findIndex(({ commit }) => commit === id);
      const since = params.cursors.find((id) => indexOf(id) >= 0) ?? null;
      const latest = [...chain.state(indexOf(since) + 1)];
      return structuredClone({
        since,
        head,
        logins: latest.flatMap(([, login]) => login ?? []),
        removed: since ? latest.flatMap(([id, login]) => (login ? [] : id)) : [],
        tombstones: params.tombstones && !since ? latest.flatMap(([id, login]) => (login ? [] : tombstone(id))) : [],
      });
    },
    /** A request function that fails at its nth message. Even ones are requests, and odd ones their answers. */
    cutAt(message) {
      let count = 0;
      return async (op, params) => {
        if (count++ === message) throw new Error("cut off");
        const answer = await chain.request(op, params);
        if (count++ === message) throw new Error("cut off");
        return answer;
      };
    },
  };
  function tombstone(id) {
    const { time, passwordTimes } = chain.commits.findLast(({ removed }) => removed.includes(id));
    return { id, removedAt: time, passwordTime: new Map(passwordTimes).get(id) };
  }
  return chain;
}
