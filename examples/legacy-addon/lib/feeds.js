/* global Components, Services */
// The passwords of private feeds, kept with nsILoginManager.
var Cc = Components.classes;
var Ci = Components.interfaces;
Components.utils.import("resource://gre/modules/Services.jsm");

var manager = Cc["@mozilla.org/login-manager;1"].getService(Ci.nsILoginManager);
var LoginInfo = new Components.Constructor("@mozilla.org/login-manager/loginInfo;1", Ci.nsILoginInfo, "init");
var REALM = "Private feed";
var changes = [];

Services.obs.addObserver(
  {
    observe: function (subject, topic, data) {
      if (subject instanceof Ci.nsILoginInfo) changes.push(data + " " + subject.hostname);
    },
  },
  "passwordmgr-storage-changed",
  false,
);

exports.remember = function (hostname, username, password) {
  var login = new LoginInfo(hostname, null, REALM, username, password, "", "");
  var known = manager.findLogins({}, hostname, null, REALM);
  try {
    if (known.length) manager.modifyLogin(known[0], login);
    else manager.addLogin(login);
    return "Saved";
  } catch (error) {
    return error.message;
  }
};

exports.forget = function (hostname) {
  var known = manager.findLogins({}, hostname, null, REALM);
  for (var i = 0; i < known.length; i++) manager.removeLogin(known[i]);
};

exports.list = function () {
  return manager.findLogins({}, "", null, REALM).map(function (login) {
    return login.hostname;
  });
};

exports.changes = changes;
