# Defining FULLTEXT indexes, and how they follow their tables.
CREATE TABLE e (a INT, FULLTEXT (a));
-- error 1283: Column 'a' cannot be part of FULLTEXT index
CREATE TABLE e (a BLOB, FULLTEXT (a));
-- error 1283: Column 'a' cannot be part of FULLTEXT index
CREATE TABLE e (a TEXT, b TEXT CHARSET latin1, FULLTEXT (a, b));
-- error 1283: Column 'b' cannot be part of FULLTEXT index
CREATE TABLE e (a TEXT, b TEXT AS (a), FULLTEXT (b));
-- error 3106: 'Fulltext index on virtual generated column' is not supported for generated columns.
CREATE TABLE e (a TEXT, FULLTEXT (a DESC));
-- error 1221: Incorrect usage of spatial/fulltext/hash index and explicit index order
CREATE TABLE e (a TEXT, FULLTEXT ((LOWER(a))));
-- error 3759: Fulltext functional index is not supported.
CREATE TABLE e (a TEXT, FULLTEXT (a) WITH PARSER ngram);
-- error 1235: This version of MySQL doesn't yet support 'full-text parser plugins'
CREATE TEMPORARY TABLE e (a TEXT, FULLTEXT (a));
-- error 1796: Cannot create FULLTEXT index on temporary InnoDB table
SET innodb_ft_user_stopword_table = 'test/words';
-- error 1235: This version of MySQL doesn't yet support 'innodb_ft_user_stopword_table=test/words'

CREATE TABLE author (name VARCHAR(20) PRIMARY KEY, FULLTEXT (name));
CREATE TABLE post (id INT PRIMARY KEY, author VARCHAR(20), body TEXT, FULLTEXT words (author(5), body),
  FOREIGN KEY (author) REFERENCES author (name) ON UPDATE CASCADE ON DELETE CASCADE);
SHOW CREATE TABLE post;
-- Table | Create Table
-- post | CREATE TABLE `post` (
--     `id` int NOT NULL,
--     `author` varchar(20) DEFAULT NULL,
--     `body` text,
--     PRIMARY KEY (`id`),
--     KEY `author` (`author`),
--     FULLTEXT KEY `words` (`author`,`body`),
--     CONSTRAINT `post_ibfk_1` FOREIGN KEY (`author`) REFERENCES `author` (`name`) ON DELETE CASCADE ON UPDATE CASCADE
--   ) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_ai_ci
INSERT INTO author VALUES ('Ada'), ('Grace Hopper');
-- ok: 2
INSERT INTO post VALUES (1, 'Ada', 'the analytical engine'), (2, 'Grace Hopper', 'a compiler'), (3, 'Ada', 'engine notes');
-- ok: 3
SHOW INDEX FROM post;
-- Table | Non_unique | Key_name | Seq_in_index | Column_name | Collation | Cardinality | Sub_part | Packed | Null | Index_type | Comment | Index_comment | Visible | Expression
-- post | 0 | PRIMARY | 1 | id | A | 3 | NULL | NULL |  | BTREE |  |  | YES | NULL
-- post | 1 | author | 1 | author | A | 3 | NULL | NULL | YES | BTREE |  |  | YES | NULL
-- post | 1 | words | 1 | author | NULL | 3 | NULL | NULL | YES | FULLTEXT |  |  | YES | NULL
-- post | 1 | words | 2 | body | NULL | 3 | NULL | NULL | YES | FULLTEXT |  |  | YES | NULL
UPDATE author SET name = 'Ada Lovelace' WHERE MATCH (name) AGAINST ('ada');
-- ok: 1
DELETE FROM author WHERE MATCH (name) AGAINST ('hopper');
-- ok: 1
SELECT id FROM post WHERE MATCH (body, author) AGAINST ('lovelace compiler');
-- id
-- 1
-- 3
SELECT id FROM post WHERE MATCH (author, body) AGAINST ('"lovelace engine"' IN BOOLEAN MODE);
-- id
SELECT id FROM post WHERE MATCH (author, body) AGAINST ('"lovelace engine" @2' IN BOOLEAN MODE);
-- id
-- 3
SELECT id FROM post WHERE MATCH (body) AGAINST ('engine');
-- error 1191: Can't find FULLTEXT index matching the column list

# A transaction finds its own words, others do not, and writers of one word do not wait for each other.
BEGIN;
INSERT INTO post VALUES (4, NULL, 'steam engine');
-- ok: 1
SAVEPOINT s;
UPDATE post SET id = id + 10, body = 'loom' WHERE MATCH (author, body) AGAINST ('+engine -steam' IN BOOLEAN MODE);
-- ok: 2
SELECT id FROM post WHERE MATCH (author, body) AGAINST ('loom');
-- id
-- 11
-- 13
# connection other
BEGIN;
INSERT INTO post VALUES (5, NULL, 'jet engine');
-- ok: 1
SELECT id FROM post WHERE MATCH (author, body) AGAINST ('engine');
-- id
-- 1
-- 3
-- 5
# connection main
ROLLBACK TO s;
COMMIT;
# connection other
SELECT id FROM post WHERE MATCH (author, body) AGAINST ('engine');
-- id
-- 1
-- 3
-- 5
ROLLBACK;
SELECT id FROM post WHERE MATCH (author, body) AGAINST ('engine loom');
-- id
-- 1
-- 3
-- 4

# Stop words are fixed when the index is made.
SET innodb_ft_enable_stopword = OFF;
ALTER TABLE post ADD FULLTEXT (body), LOCK=NONE;
-- error 1846: LOCK=NONE is not supported. Reason: Fulltext index creation requires a lock. Try LOCK=SHARED.
CREATE FULLTEXT INDEX everything ON post (body);
ALTER TABLE post ADD COLUMN extra INT FIRST;
RENAME TABLE post TO article;
SELECT id, MATCH (author, body) AGAINST ('the') > 0 AS old FROM article WHERE MATCH (body) AGAINST ('the');
-- id | old
-- 1 | 0
ALTER TABLE article DROP INDEX words, ADD FULLTEXT words (author, body);
SELECT id FROM article WHERE MATCH (author, body) AGAINST ('the');
-- id
-- 1
SET innodb_ft_enable_stopword = ON;
ALTER TABLE article MODIFY body BLOB;
-- error 1283: Column 'body' cannot be part of FULLTEXT index
ALTER TABLE article ALTER INDEX everything INVISIBLE;
SELECT id FROM article WHERE MATCH (body) AGAINST ('engine');
-- error 1191: Can't find FULLTEXT index matching the column list
ALTER TABLE article DROP COLUMN body;
SELECT id FROM article WHERE MATCH (author) AGAINST ('ada engine');
-- id
-- 1
-- 3
CHECK TABLE article, author;
-- Table | Op | Msg_type | Msg_text
-- test.article | check | status | OK
-- test.author | check | status | OK
TRUNCATE article;
SELECT id FROM article WHERE MATCH (author) AGAINST ('ada');
-- id

# Words compare under the column's collation. The table has no key of its own.
CREATE TABLE c (loose TEXT, exact TEXT COLLATE utf8mb4_bin, accents CHAR(40) COLLATE utf8mb4_0900_as_ci,
  latin TEXT CHARSET latin1, FULLTEXT (loose), FULLTEXT (exact), FULLTEXT (accents), FULLTEXT (latin)) ROW_FORMAT=REDUNDANT;
INSERT INTO c SELECT w, w, w, w FROM (SELECT 'Résumé' AS w UNION ALL SELECT 'resume' UNION ALL SELECT 'résumés') words;
-- ok: 3
SELECT loose FROM c WHERE MATCH (loose) AGAINST ('RESUME');
-- loose
-- Résumé
-- resume
SELECT loose FROM c WHERE MATCH (exact) AGAINST ('résumé resume');
-- loose
-- resume
SELECT loose FROM c WHERE MATCH (accents) AGAINST ('RÉS*' IN BOOLEAN MODE);
-- loose
-- Résumé
-- résumés
SELECT loose FROM c WHERE MATCH (latin) AGAINST ('resumés');
-- loose
-- résumés
CHECK TABLE c;
-- Table | Op | Msg_type | Msg_text
-- test.c | check | status | OK

# An older snapshot knows a row by the spelling that its key had.
CREATE TABLE k (name VARCHAR(9) PRIMARY KEY, body TEXT, FULLTEXT (body));
INSERT INTO k VALUES ('a', 'kept lost');
-- ok: 1
START TRANSACTION WITH CONSISTENT SNAPSHOT;
# connection main
UPDATE k SET name = 'A', body = 'kept';
-- ok: 1
# connection other
SELECT name FROM k WHERE MATCH (body) AGAINST ('+kept +lost' IN BOOLEAN MODE);
-- name
-- a
