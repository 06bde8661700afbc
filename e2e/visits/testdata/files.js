// Makes random changes to the keeper's files and to plain arrays, with crashes between, and returns how many reads agreed.
async (scripts) => {
  const { Disk } = await import(`${scripts}keeper-disk.js`);
  const { fileSystem } = await import(`${scripts}keeper-files.js`);
  let seed = 1;
  const below = (n) => {
    seed = (seed * 48271) % 2147483647;
    return seed % n;
  };
  const resized = (bytes, size) => {
    const copy = new Uint8Array(size);
    copy.set(bytes.subarray(0, size));
    return copy;
  };
  const start = async () => {
    const { disk, entries } = await Disk.take("/a test", () => {});
    const fs = fileSystem(disk, entries);
    return (name, ...args) =>
      new Promise((resolve, reject) =>
        fs[name](...args, (error, value) => (error ? reject(new Error(error.code)) : resolve(value))),
      );
  };

  const saved = new Map();
  let [agreed, earlier] = [0, undefined];
  for (let life = 0; life < 6; life++) {
    const [call, now] = [await start(), new Map(saved)];
    const written = await earlier?.("fsync", await earlier("open", "/late", 66, 0)).catch(() => "refused");
    if (earlier && written !== "refused") throw new Error("an earlier program could still write");
    const names = (await call("readdir", "/")).filter((name) => name !== "tmp").sort();
    if (String(names) !== String([...saved.keys()].sort())) throw new Error(`after a crash there are ${names}`);
    for (let step = 0; step < 30; step++) {
      const [name, other] = ["abc"[below(3)], "xy"[below(2)]];
      const [fd, old] = [await call("open", `/${name}`, 66, 0), now.get(name) ?? new Uint8Array()];
      const [at, length, choice] = [below(2) ? below(200000) : 32768 * below(6), below(90000), below(12)];
      now.set(name, old);
      if (choice < 5) {
        const bytes = new Uint8Array(length).map((_, i) => i + at + step);
        await call("write", fd, bytes, 0, length, at);
        now.set(name, resized(old, Math.max(old.length, at + length))).get(name).set(bytes, at);
      } else if (choice < 7) {
        await call("ftruncate", fd, at);
        now.set(name, resized(old, at));
      } else if (choice < 10) {
        await call("fsync", fd);
        saved.set(name, old);
      } else {
        await (choice === 10 ? call("unlink", `/${name}`) : call("rename", `/${name}`, `/${other}`));
        for (const files of [now, saved]) {
          files.delete(name);
          if (choice === 11) files.set(other, old);
        }
      }
      await call("close", fd);

      const [checked, wanted] = [...now][below(now.size || 1)] ?? [];
      if (!wanted) continue;
      const [reader, from, got] = [await call("open", `/${checked}`, 0, 0), below(2) * below(99999), new Uint8Array(300000)];
      const count = await call("read", reader, got, 0, got.length, from);
      await call("close", reader);
      const rest = wanted.subarray(from);
      if (count !== rest.length || rest.some((byte, i) => byte !== got[i])) throw new Error(`${checked} differs in life ${life}`);
      agreed++;
    }
    earlier = call;
  }
  return agreed;
}
