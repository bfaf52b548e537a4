-- A released migration never changes. Times are milliseconds since 1970.
-- It is written for PostgreSQL; migrate.rs adapts BYTEA and the marked comments for SQLite.

-- One row: a keyed hash that tells whether a server holds the right key.
CREATE TABLE accounts_key (
    id BIGINT PRIMARY KEY CHECK (id = 1),
    fingerprint BYTEA NOT NULL
);

CREATE TABLE accounts_users (
    id BYTEA PRIMARY KEY,
    nickname TEXT,
    avatar TEXT,
    created BIGINT NOT NULL
) /* WITHOUT ROWID */;

CREATE TABLE accounts_identities (
    family TEXT NOT NULL,
    subject TEXT NOT NULL,
    account BYTEA NOT NULL REFERENCES accounts_users (id) ON DELETE CASCADE,
    union_id TEXT,
    nickname TEXT,
    avatar TEXT,
    password_hash TEXT,
    sealed_grant BYTEA,
    stamp BIGINT NOT NULL,
    created BIGINT NOT NULL,
    used BIGINT NOT NULL,
    PRIMARY KEY (family, subject)
);
CREATE INDEX accounts_identities_account ON accounts_identities (account);
CREATE INDEX accounts_identities_union ON accounts_identities (family, union_id)
    WHERE union_id IS NOT NULL;

CREATE TABLE accounts_sessions (
    id BYTEA PRIMARY KEY,
    account BYTEA NOT NULL REFERENCES accounts_users (id) ON DELETE CASCADE,
    family TEXT NOT NULL,
    created BIGINT NOT NULL,
    expires BIGINT NOT NULL
) /* WITHOUT ROWID */;
CREATE INDEX accounts_sessions_account ON accounts_sessions (account);
CREATE INDEX accounts_sessions_expires ON accounts_sessions (expires);

CREATE TABLE accounts_codes (
    id BYTEA PRIMARY KEY,
    visitor BYTEA NOT NULL,
    digest BYTEA NOT NULL,
    attempts BIGINT NOT NULL,
    expires BIGINT NOT NULL
) /* WITHOUT ROWID */;
CREATE INDEX accounts_codes_expires ON accounts_codes (expires);

CREATE TABLE accounts_states (
    id BYTEA PRIMARY KEY,
    visitor BYTEA NOT NULL,
    family TEXT NOT NULL,
    app TEXT NOT NULL,
    expires BIGINT NOT NULL
) /* WITHOUT ROWID */;
CREATE INDEX accounts_states_expires ON accounts_states (expires);

CREATE TABLE accounts_failures (
    id BYTEA PRIMARY KEY,
    count BIGINT NOT NULL,
    latest BIGINT NOT NULL,
    expires BIGINT NOT NULL
) /* WITHOUT ROWID */;
CREATE INDEX accounts_failures_expires ON accounts_failures (expires);

CREATE TABLE accounts_sends (
    id BYTEA PRIMARY KEY,
    recipient BYTEA NOT NULL,
    sent BIGINT NOT NULL,
    expires BIGINT NOT NULL
) /* WITHOUT ROWID */;
CREATE INDEX accounts_sends_recipient ON accounts_sends (recipient);
CREATE INDEX accounts_sends_expires ON accounts_sends (expires);
