// Prints the third-party licences of any package of the workspace: `print-licences.js PACKAGE TARGET`.

import { fileURLToPath } from "node:url";
import { thirdPartyLicences } from "./licences.js";

const [crate, target] = process.argv.slice(2);
process.stdout.write(thirdPartyLicences(fileURLToPath(new URL("../../..", import.meta.url)), crate, target));
