import { mount } from "../shared/mount.js";
import { Popup } from "./popup.js";

mount(<Popup />);
