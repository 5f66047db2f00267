export { findProfiles, firefoxFolders, profileAt } from "./locations.js";
export { readProfile } from "./profile.js";
