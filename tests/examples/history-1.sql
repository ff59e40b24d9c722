-- A history of format version 1. Every later release must open it whole: never edit this file.
PRAGMA application_id = 1096304212;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE axis (
        id INTEGER PRIMARY KEY, controller TEXT NOT NULL, name TEXT NOT NULL, code TEXT NOT NULL,
        UNIQUE (controller, name, code));
INSERT INTO "axis" VALUES(1,'cell1','Pick','SD12-30');
CREATE TABLE event (
        id INTEGER PRIMARY KEY, time REAL NOT NULL, kind TEXT NOT NULL, active INTEGER NOT NULL,
        controller TEXT NOT NULL, axis TEXT NOT NULL, text TEXT NOT NULL,
        payload REAL, speed REAL, utilisation REAL, governing TEXT,
        UNIQUE (time, controller, axis, kind, text));
INSERT INTO "event" VALUES(1,1772409600.0,'alarm',1,'cell1','Pick','energy is past its limit',0.7,300.0,1.15,'energy');
CREATE TABLE thinned (step INTEGER PRIMARY KEY, before REAL NOT NULL);
CREATE TABLE trend (
        step INTEGER NOT NULL, slot INTEGER NOT NULL, axis INTEGER NOT NULL REFERENCES axis,
        time REAL NOT NULL, utilisation REAL NOT NULL, payload REAL NOT NULL, speed REAL NOT NULL,
        governing TEXT NOT NULL, verdict TEXT NOT NULL,
        PRIMARY KEY (step, slot, axis)) WITHOUT ROWID;
INSERT INTO "trend" VALUES(1,1772409600,1,1772409600.0,1.2,0.6,300.0,'energy','fail');
INSERT INTO "trend" VALUES(60,29540160,1,1772409600.0,1.2,0.6,300.0,'energy','fail');
INSERT INTO "trend" VALUES(3600,492336,1,1772409600.0,1.2,0.6,300.0,'energy','fail');
COMMIT;
