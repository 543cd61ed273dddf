// The playground and the catalogue in Chromium. One file has them all, so that their store is built once.

import "./playground/boards.js";
import "./playground/hosts.js";
import "./playground/inputs.js";
import "./playground/screens.js";
