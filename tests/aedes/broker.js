// node broker.js PORT DELAY LIMIT SUFFIX
// Aedes on loopback. It sends retained messages DELAY milliseconds late, as a broker with a slow
// database may, but only on topics that end in SUFFIX.
// Unless LIMIT is 0, it hangs up on a payload of more bytes than that.
import { createServer } from "node:net";
import process from "node:process";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import Aedes from "aedes";

const [port, delay, limit] = process.argv.slice(2).map(Number);
const suffix = process.argv[5] ?? "";
const broker = new Aedes();

if (delay > 0) {
  const read = broker.persistence.createRetainedStreamCombi.bind(broker.persistence);
  broker.persistence.createRetainedStreamCombi = (topics) =>
    Readable.from(
      (async function* () {
        const packets = await read(topics).toArray();
        if (topics.some((topic) => topic.endsWith(suffix))) await sleep(delay);
        yield* packets;
      })(),
    );
}
broker.authorizePublish = (client, packet, done) =>
  done(limit > 0 && packet.payload.length > limit ? new Error("Too large") : null);

createServer(broker.handle).listen(port, "127.0.0.1", () => console.error("Aedes is running"));
