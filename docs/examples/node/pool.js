// Writes two Avro forecasts and prints their pool. Usage: node pool.js HOST:PORT REGISTRY_URL FORECAST_SCHEMA
import { readFileSync } from "node:fs";
import { SchemaRegistry, SchemaType } from "@kafkajs/confluent-schema-registry";
import kafkajs from "kafkajs";

const [broker, registryUrl, schemaFile] = process.argv.slice(2);
const { origin, pathname, username, password } = new URL(registryUrl);
const registry = new SchemaRegistry({ host: origin + pathname, ...(username && { auth: { username, password } }) });
const kafka = new kafkajs.Kafka({ brokers: [broker], logLevel: kafkajs.logLevel.ERROR });
const schema = { type: SchemaType.AVRO, schema: readFileSync(schemaFile, "utf8") };
const { id } = await registry.register(schema, { subject: "kernelpool.forecasts-value" });

const round = { series: "USD/CAD", target: "2025-10-24", issuedAt: Date.parse("2025-10-23T16:00:00Z") };
const forecasts = [
  { ...round, member: "garch", distribution: { type: "normal", mean: 0, sd: 0.31 } },
  { ...round, member: "history", distribution: { type: "sample", values: [-0.4, 0.1, 0.9] } },
];
const producer = kafka.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
await producer.connect();
const messages = await Promise.all(
  forecasts.map(async (each) => ({ key: each.series, value: await registry.encode(id, each) })),
);
await producer.send({ topic: "kernelpool.forecasts", messages });
await producer.disconnect();

const consumer = kafka.consumer({ groupId: `example-${Date.now()}` });
await consumer.subscribe({ topic: "kernelpool.pooled", fromBeginning: true });
const pooled = await new Promise((resolve) => {
  consumer.run({
    eachMessage: async ({ message }) => String(message.key) === round.series && resolve(registry.decode(message.value)),
  });
});
await consumer.disconnect();
console.log(JSON.stringify({ members: pooled.members, mean: pooled.mean, weights: pooled.weights[pooled.scheme] }));
