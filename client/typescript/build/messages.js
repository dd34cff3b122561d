import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

const GRPC_IMPORT = /^import \{[^}]*\} from "@grpc\/grpc-js";\n/m;
const SERVICES =
  /^(\/\*\*\n( \*( .*)?\n)* \*\/\n)?export type \w+Service = [\s\S]*^ {2}serviceName: string;\n\};\n/m;

/**
 * Splits the generated file in two, so that its messages can be imported without gRPC.
 * @param {string} generated
 * @param {string} folder
 */
export function splitContract(generated, folder) {
  const source = readFileSync(generated, "utf8").replaceAll("\r\n", "\n");
  const [grpcImport, services] = [GRPC_IMPORT, SERVICES].map((part) => source.match(part)?.[0]);
  if (!grpcImport || !services) throw new Error(`${generated} is not laid out as build/messages.js expects`);
  const messages = source.replace(grpcImport, "").replace(services, "");
  const names = [...messages.matchAll(/^export const (\w+): MessageFns/gm)].map(([, name]) => name);
  mkdirSync(folder);
  writeFileSync(`${folder}/messages.ts`, messages);
  writeFileSync(
    `${folder}/service.ts`,
    `${grpcImport}import { ${names} } from "./messages.js";\n\n${services}`,
  );
}
