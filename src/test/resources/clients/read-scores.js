// Prints the first COUNT scores as JSON Lines. Usage: node read-scores.js HOST:PORT REGISTRY_URL COUNT
import { SchemaRegistry } from "@kafkajs/confluent-schema-registry";
import kafkajs from "kafkajs";

const [broker, host, count] = process.argv.slice(2);
const registry = new SchemaRegistry({ host });
const kafka = new kafkajs.Kafka({ brokers: [broker], logLevel: kafkajs.logLevel.NOTHING });
const consumer = kafka.consumer({ groupId: "reader" });
await consumer.subscribe({ topic: "kernelpool.scores", fromBeginning: true });
let left = Number(count);
await new Promise((resolve, reject) => {
  consumer.on(consumer.events.CRASH, ({ payload }) => reject(payload.error));
  consumer.run({
    eachMessage: async ({ message }) => {
      console.log(JSON.stringify(await registry.decode(message.value)));
      if (--left === 0) resolve();
    },
  });
});
await consumer.disconnect();
