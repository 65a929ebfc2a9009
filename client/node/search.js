// Loads and searches a collection with nothing but a stock gRPC library and the .proto files.
// With a server running: node search.js [HOST:PORT]

import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";

const address = process.argv[2] ?? "127.0.0.1:7878";
const definitions = loadSync(["nearish/v1/record_service.proto", "nearish/v1/search_service.proto"], {
  includeDirs: [fileURLToPath(new URL("../../proto", import.meta.url))],
  defaults: true,
});

/**
 * @param {string} name A service of the package nearish.v1.
 * @returns A client of it.
 */
function connect(name) {
  const service = /** @type {grpc.ServiceDefinition} */ (definitions[`nearish.v1.${name}`]);
  const Client = grpc.makeGenericClientConstructor(service, name);
  return new Client(address, grpc.credentials.createInsecure());
}

const [records, searches] = [connect("RecordService"), connect("SearchService")];
const collection = "node-example";

await new Promise((resolve, reject) => {
  const load = records.loadRecords((/** @type {Error | null} */ error) => (error ? reject(error) : resolve(null)));
  load.write({ start: { collection } });
  load.write({ batch: { records: ["Aspirin", "Heparin"].map((text) => ({ id: text, terms: [{ text }] })) } });
  load.end({ commit: {} });
});

const search = promisify(searches.search.bind(searches));
const { result } = await search({ collection, query: "asprin", options: { maxEdits: 2 } });
for (const hit of result.hits) {
  console.log(hit.score.toFixed(2), hit.label);
}
records.close();
searches.close();
