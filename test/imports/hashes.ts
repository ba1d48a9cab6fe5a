// Made outside this project's libraries: $2a$ and $2b$ by libxcrypt through Python's crypt, $2y$ by Apache's
// htpasswd, argon2 by the reference implementation's command, PBKDF2 and scrypt by Python's hashlib.

export const PASSWORDS = {
  plain: "correct horse battery",
  accents: "Pässwörd ✓ 密码",
  unnormalised: "cafe\u0301 ½ ｐａｓｓ",
  long: "üüüüüüüüüüüüüüüüüüüüüüüüüüüüüüa long tail of a pass phrase, past 72 bytes",
};

export const HASHES = [
  ["bcrypt $2a$", "accents", "$2a$04$MlRrE9MdbUEElr2nz0epGOrAnfFp/FtXEFjHB44UBvUUz/znUG1pi"],
  ["bcrypt $2a$", "long", "$2a$04$V8IyFLB5QMa79Z1trd5wQuTUQtLdiefk0ptHcO/sC4DmwET1Lq3CW"],
  ["bcrypt $2b$", "plain", "$2b$04$L1Omvu/f1TZfxJXi53saCux8V10q5mFpCIgmHUEPFS5YBdKeePcWO"],
  ["bcrypt $2b$", "unnormalised", "$2b$04$ffUDfkp6s7EzDZpKxByz8uhA7WibirQNxq1StIDqnVFvVLXXsNhq2"],
  ["bcrypt $2y$", "accents", "$2y$04$EFVyhrfSJ9sFglbzstoVgeEh4gTD1CEjC.9vpjCtGboDnSyNKkkOK"],
  ["bcrypt $2y$", "long", "$2y$04$E6c.uLEegKnX.2lTXPO/Ieo/j/zI0ld6/1eJoW4f5erAxuSuGUq32"],
  [
    "argon2id",
    "accents",
    "$argon2id$v=19$m=256,t=3,p=2$ODVkOThlZmE4MWNjYWIxNg$89UvSxtnxBwOfbPTuB4/BJrvUEUCAev6eAkV7aPBKmk",
  ],
  [
    "argon2id",
    "long",
    "$argon2id$v=19$m=256,t=3,p=2$NDgxNWRmNTU2YTlkZGRmZA$MTSJr94fNKRZYwOLT5tob89phaDedpBCGDm/+m3Up/4",
  ],
  [
    "argon2id at our own cost",
    "unnormalised",
    "$argon2id$v=19$m=19456,t=2,p=1$YzI5Y2FjYTM1NjE2NjgzZg$hEQC54YxNVA7tTk7Lyi7LXG9SlXaDukBa1b3kbR+IRE",
  ],
  [
    "argon2i, version 16",
    "plain",
    "$argon2i$v=16$m=256,t=3,p=1$NDNjMDQyMjg5YTJmNzllZQ$Z9kpjPb+7LzaFAOy9IQ1FQ",
  ],
  [
    "argon2d",
    "plain",
    "$argon2d$v=19$m=256,t=3,p=1$M2YyYzVkZmRjOTgxNGQwOA$Oc1oql90LBLJsbIjiD/gASoruk6hSBJ7uuIBI27BlZ0",
  ],
  [
    "argon2 as Django labels it",
    "plain",
    "argon2$argon2id$v=19$m=256,t=3,p=1$YjA2NTI1ZDM2ZWJlNjNkNg$0jci2uVDeSOc0mORLN9PgHd99GxZuzyl2uaSIbMu9vA",
  ],
  [
    "PBKDF2-SHA256",
    "unnormalised",
    "pbkdf2_sha256$1000$738710477ceefba823ebe6$+tfokGxSJH4qvTiH3Tva/OHb6y2WnVoO6lQRh2bNGG8=",
  ],
  [
    "PBKDF2-SHA256",
    "long",
    "pbkdf2_sha256$1000$64b3c326746c1a65319a2c$G2dlGHeXA9JrwxS37Jm2/k/C5anXaE20mKO6R3JKAbw=",
  ],
  ["PBKDF2-SHA1", "accents", "pbkdf2_sha1$1000$2e924ea5c7ce2b4d8bc2de$thmHyp3MYumXe2A06eH483YVBEw="],
  [
    "scrypt",
    "unnormalised",
    "6799ed24dbd499f08b72666f961db603:b1250359c7cc1a095620d59b15336e7de6f459ed99d9c8f161c51ea01b7d5587e8ca778fc6d07912b929e450d28010c3d8d8b79dc486a41654be5ebef8a25dd8",
  ],
  [
    "scrypt",
    "long",
    "520e711938291a136095e20a1bf47afc:949b5d5843322935ff5a30caeabf39499010949af04ec8f99bd194ef55b7f827970d16f6fd1c18ffc07fb6f6cd9f283010fac7243ad35cf0a88868aa98091a73",
  ],
];
