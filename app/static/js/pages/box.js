// A box's own page. Its buttons start shifts as the home page's do.

import { sendToken } from "./requests.js";
import "./seats.js";

sendToken(null);
