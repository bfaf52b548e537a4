-- A released migration never changes. This one only adds, so every row stays as it was.

-- An account that was joined to another keeps its row, so that its id still leads somewhere.
ALTER TABLE accounts_users ADD COLUMN joined_to BYTEA;
ALTER TABLE accounts_users ADD COLUMN suspended BIGINT NOT NULL DEFAULT 0;
CREATE INDEX accounts_users_joined ON accounts_users (joined_to) WHERE joined_to IS NOT NULL;

-- How many of the attempts that are counted are still being checked.
ALTER TABLE accounts_failures ADD COLUMN pending BIGINT NOT NULL DEFAULT 0;

-- A keyed hash of the client's address, and the budget that the message was paid from.
ALTER TABLE accounts_sends ADD COLUMN address BYTEA;
ALTER TABLE accounts_sends ADD COLUMN channel BYTEA;
CREATE INDEX accounts_sends_address ON accounts_sends (address, sent);
CREATE INDEX accounts_sends_channel ON accounts_sends (channel, sent);

-- What a request did, for the same browser's repeat of it. It has no outcome while it runs.
CREATE TABLE accounts_receipts (
    id BYTEA PRIMARY KEY,
    sealed_outcome BYTEA,
    expires BIGINT NOT NULL
) /* WITHOUT ROWID */;
CREATE INDEX accounts_receipts_expires ON accounts_receipts (expires);
