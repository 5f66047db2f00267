/* eslint-disable @typescript-eslint/no-require-imports -- written for the Add-on SDK */
// A feed reader's own account, kept with the Add-on SDK.
var passwords = require("sdk/passwords");
var self = require("sdk/self");

var REALM = "Feed reader account";

exports.signIn = function (username, password, done) {
  passwords.search({
    url: self.uri,
    realm: REALM,
    onComplete: function (credentials) {
      credentials.forEach(passwords.remove);
      passwords.store({ realm: REALM, username: username, password: password, onComplete: done, onError: done });
    },
  });
};

exports.whoAmI = function (done) {
  passwords.search({
    url: self.uri,
    onComplete: function (credentials) {
      done(credentials.length ? credentials[0].username : null);
    },
  });
};
