ALTER TABLE label_imports ADD COLUMN repeated BIGINT NOT NULL DEFAULT 0;
ALTER TABLE label_imports ADD COLUMN digest TEXT NOT NULL DEFAULT '';
ALTER TABLE label_imports ADD COLUMN agreed BIGINT NOT NULL DEFAULT 0;
ALTER TABLE label_doubts ADD COLUMN doubted TEXT NOT NULL DEFAULT '';
UPDATE label_doubts SET doubted = (SELECT accepted FROM label_queries WHERE id = query_id);
DELETE FROM label_doubts WHERE doubted IN ('', expected)
