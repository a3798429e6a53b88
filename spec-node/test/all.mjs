// The plain scripts, as one program.

import "./api.mjs";
import "./editing.mjs";
import "./options.mjs";
import "./projects.mjs";
