-- A store of schema version 2, in SQL that SQLite and PostgreSQL both run. It never changes.
CREATE TABLE label_doubts (query_id INTEGER PRIMARY KEY, doubt DOUBLE PRECISION NOT NULL, expected TEXT NOT NULL);
INSERT INTO "label_doubts" VALUES(4,7.3439839918123284157e-01,'steel refrigerator');
CREATE TABLE label_history (
	id INTEGER PRIMARY KEY, query_id BIGINT NOT NULL, accepted TEXT NOT NULL, kind TEXT NOT NULL, annotator TEXT NOT NULL,
	created BIGINT NOT NULL, source TEXT NOT NULL, line BIGINT NOT NULL, import_id BIGINT NOT NULL,
	decision INTEGER NOT NULL, undone BIGINT NOT NULL);
INSERT INTO "label_history" VALUES(1,1,'garage door','','kim',1798894836104,'first.csv',2,1,0,0);
INSERT INTO "label_history" VALUES(2,2,'wall  lamp','','kim',1798894836104,'first.csv',3,1,0,0);
INSERT INTO "label_history" VALUES(3,3,'café mug','','kim',1798894836104,'first.csv',4,1,0,0);
INSERT INTO "label_history" VALUES(4,4,'steel refrigeratr','','kim',1798894836104,'first.csv',5,1,0,0);
INSERT INTO "label_history" VALUES(5,5,'door','','kim',1798894836104,'first.csv',6,1,0,0);
INSERT INTO "label_history" VALUES(6,5,'dot','','kim',1798894836160,'second.csv',3,2,0,0);
CREATE TABLE label_imports (
	id INTEGER PRIMARY KEY, source TEXT NOT NULL, annotator TEXT NOT NULL, created BIGINT NOT NULL, added BIGINT NOT NULL,
	undone BIGINT NOT NULL);
INSERT INTO "label_imports" VALUES(1,'first.csv','kim',1798894836104,5,0);
INSERT INTO "label_imports" VALUES(2,'second.csv','kim',1798894836160,1,0);
CREATE TABLE label_leases (query_id INTEGER PRIMARY KEY, annotator TEXT NOT NULL, expires BIGINT NOT NULL);
CREATE TABLE label_queries (
	id INTEGER PRIMARY KEY, digest BIGINT NOT NULL, query TEXT NOT NULL,
	state INTEGER NOT NULL, accepted TEXT NOT NULL, kind TEXT NOT NULL, folded TEXT NOT NULL,
	voters INTEGER NOT NULL, page_voters INTEGER NOT NULL,
	queued INTEGER NOT NULL, sample INTEGER NOT NULL, frequency BIGINT NOT NULL, priority DOUBLE PRECISION NOT NULL,
	feedback TEXT NOT NULL, feedback_text TEXT NOT NULL);
INSERT INTO "label_queries" VALUES(1,2615213813767095716,'garage door',1,'garage door','','garage door',1,0,0,0,0,0.0,'','');
INSERT INTO "label_queries" VALUES(2,8389426053918202388,'wall  lamp',1,'wall  lamp','','wall  lamp',1,0,0,0,0,0.0,'','');
INSERT INTO "label_queries" VALUES(3,6686016694294339393,'café mug',1,'café mug','','café mug',1,0,0,0,0,0.0,'','');
INSERT INTO "label_queries" VALUES(4,5230890498839377788,'steel refrigeratr',1,'steel refrigeratr','','steel refrigeratr',1,0,0,0,0,0.0,'','');
INSERT INTO "label_queries" VALUES(5,8784165146575964723,'dor',3,'door	dot','','dor	door	dot',1,0,0,0,0,0.0,'','');
CREATE TABLE label_repeats (label_id BIGINT NOT NULL, import_id BIGINT NOT NULL, PRIMARY KEY (label_id, import_id));
INSERT INTO "label_repeats" VALUES(1,2);
CREATE TABLE label_schema (version INTEGER PRIMARY KEY);
INSERT INTO "label_schema" VALUES(1);
INSERT INTO "label_schema" VALUES(2);
CREATE TABLE label_skips (annotator TEXT NOT NULL, query_id BIGINT NOT NULL, PRIMARY KEY (annotator, query_id));
CREATE TABLE label_totals (name TEXT PRIMARY KEY, total BIGINT NOT NULL);
INSERT INTO "label_totals" VALUES('corrected',0);
INSERT INTO "label_totals" VALUES('annotator:kim',6);
INSERT INTO "label_totals" VALUES('as-typed',4);
INSERT INTO "label_totals" VALUES('disputed',1);
CREATE INDEX label_queries_digest ON label_queries (digest);
CREATE INDEX label_queries_waiting ON label_queries (sample DESC, priority DESC, id) WHERE queued = 1 AND state = 0;
CREATE INDEX label_queries_seen_once ON label_queries (digest) WHERE queued = 1 AND page_voters = 1;
CREATE INDEX label_queries_disputed ON label_queries (id) WHERE state = 3;
CREATE INDEX label_queries_shared ON label_queries (id) WHERE voters > 1;
CREATE INDEX label_queries_sample ON label_queries (id) WHERE sample = 1;
CREATE INDEX label_history_query ON label_history (query_id);
CREATE INDEX label_history_import ON label_history (import_id, id);
