/** A column's name in lower case, with letters and digits only, and no accents. */
export function columnKey(name: string | null | undefined): string {
  return (name ?? "")
    .slice(0, 100)
    .normalize("NFD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

function words(...lines: string[]): string[] {
  return lines.join(" ").split(" ");
}

export const EMAIL_COLUMNS = words(
  "email emailaddress mail emailadresse courriel adresseemail adressemail correo correoelectronico emailadres",
);

/**
 * The names that each value's column may have, as keys: English, then German, French, Spanish, Italian, Portuguese and
 * Dutch. The first that a file has is used, so names that may mean something else come last.
 */
export const COLUMNS = {
  url: words(
    "url loginuri origin hostname loginurl loginurls uri urls secreturl passwordurl",
    "website websiteurl websiteaddress webaddress siteurl fulladdress site domain host link",
    "webseite internetseite webadresse internetadresse siteweb siteinternet adresseweb adressedusite",
    "sitioweb paginaweb direccionweb sitoweb indirizzoweb enderecoweb enderecodosite webadres internetadres",
    "seite lien sitio enlace sito adresse direccion indirizzo endereco adres",
  ),
  username: words(
    "username loginusername loginname user login userid",
    "benutzername nutzername anmeldename benutzer nomdutilisateur nomutilisateur identifiant utilisateur",
    "nombredeusuario usuario nomeutente utente nomedeusuario nomedousuario nomedeutilizador utilizador",
    "gebruikersnaam inlognaam gebruiker",
    ...EMAIL_COLUMNS,
    "account",
  ),
  password: words(
    "password loginpassword pass passwd pwd",
    "passwort kennwort motdepasse contrasena clave paroladordine senha palavrapasse wachtwoord",
  ),
  title: words(
    "title name account displayname secretname passwordname label nickname",
    "titel bezeichnung titre nom titulo nombre titolo nome naam",
  ),
  id: words("guid"),
  httpRealm: words("httprealm realm"),
  formActionOrigin: words("formactionorigin formsubmiturl"),
  usernameField: words("usernamefield"),
  passwordField: words("passwordfield"),
  timeCreated: words("timecreated created createtime createdat createddate datecreated creationdate creationtime"),
  timeLastUsed: words("timelastused lastused"),
  timePasswordChanged: words("timepasswordchanged passwordchanged passwordmodified passwordrevisiondate"),
  timesUsed: words("timesused"),
  notes: words(
    "notes note extra comments comment additionalinfo",
    "notizen notiz kommentar kommentare bemerkung remarques commentaire commentaires notas nota comentarios",
    "commenti observacoes notities opmerkingen",
  ),
  totp: words("totp logintotp otpauth otpurl otpsecret otp twofasecret onetimecode"),
  fields: words("fields customfields customdata"),
};

export type Field = keyof typeof COLUMNS;

/** Beside a username column, these only name or number an entry. Without one, they may hold the username. */
export const USERNAME_LIKE_COLUMNS = words("id account nickname");

export const EDIT_TIME_COLUMNS = words("lastmodified modifytime modified modifieddate updated updatedat");

export const FOLDER_COLUMNS = words(
  "folder foldername group grouping ordner gruppe dossier groupe carpeta grupo cartella gruppo pasta map groep",
);

/** Columns that only sort, decorate or date an entry. Any other that holds a value and is not read gets a warning. */
export const HARMLESS_COLUMNS = [
  ...FOLDER_COLUMNS,
  ...EDIT_TIME_COLUMNS,
  ...words(
    "sharedfolder collections vault chambername category kategorie categorie categoria type classification",
    "tags tag tagcolor favorite favourite fav icon id uuid reprompt autosubmit scope loginurlmatchrules",
  ),
];

const KNOWN_COLUMNS = new Set([...Object.values(COLUMNS).flat(), ...HARMLESS_COLUMNS]);

export function isColumnName(cell: string | null | undefined): boolean {
  return KNOWN_COLUMNS.has(columnKey(cell));
}
