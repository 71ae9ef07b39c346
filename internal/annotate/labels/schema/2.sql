CREATE TABLE label_doubts (query_id KEY, doubt DOUBLE PRECISION NOT NULL, expected TEXT NOT NULL)
