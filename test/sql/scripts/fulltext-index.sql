# Defining FULLTEXT indexes, and how they follow their tables.
CREATE TABLE e (a INT, FULLTEXT (a));
CREATE TABLE e (a BLOB, FULLTEXT (a));
CREATE TABLE e (a TEXT, b TEXT CHARSET latin1, FULLTEXT (a, b));
CREATE TABLE e (a TEXT, b TEXT AS (a), FULLTEXT (b));
CREATE TABLE e (a TEXT, FULLTEXT (a DESC));
CREATE TABLE e (a TEXT, FULLTEXT ((LOWER(a))));
CREATE TABLE e (a TEXT, FULLTEXT (a) WITH PARSER ngram);
CREATE TEMPORARY TABLE e (a TEXT, FULLTEXT (a));
SET innodb_ft_user_stopword_table = 'test/words';

CREATE TABLE author (name VARCHAR(20) PRIMARY KEY, FULLTEXT (name));
CREATE TABLE post (id INT PRIMARY KEY, author VARCHAR(20), body TEXT, FULLTEXT words (author(5), body),
  FOREIGN KEY (author) REFERENCES author (name) ON UPDATE CASCADE ON DELETE CASCADE);
SHOW CREATE TABLE post;
INSERT INTO author VALUES ('Ada'), ('Grace Hopper');
INSERT INTO post VALUES (1, 'Ada', 'the analytical engine'), (2, 'Grace Hopper', 'a compiler'), (3, 'Ada', 'engine notes');
SHOW INDEX FROM post;
UPDATE author SET name = 'Ada Lovelace' WHERE MATCH (name) AGAINST ('ada');
DELETE FROM author WHERE MATCH (name) AGAINST ('hopper');
SELECT id FROM post WHERE MATCH (body, author) AGAINST ('lovelace compiler');
SELECT id FROM post WHERE MATCH (author, body) AGAINST ('"lovelace engine"' IN BOOLEAN MODE);
SELECT id FROM post WHERE MATCH (author, body) AGAINST ('"lovelace engine" @2' IN BOOLEAN MODE);
SELECT id FROM post WHERE MATCH (body) AGAINST ('engine');

# A transaction finds its own words, others do not, and writers of one word do not wait for each other.
BEGIN;
INSERT INTO post VALUES (4, NULL, 'steam engine');
SAVEPOINT s;
UPDATE post SET id = id + 10, body = 'loom' WHERE MATCH (author, body) AGAINST ('+engine -steam' IN BOOLEAN MODE);
SELECT id FROM post WHERE MATCH (author, body) AGAINST ('loom');
# connection other
BEGIN;
INSERT INTO post VALUES (5, NULL, 'jet engine');
SELECT id FROM post WHERE MATCH (author, body) AGAINST ('engine');
# connection main
ROLLBACK TO s;
COMMIT;
# connection other
SELECT id FROM post WHERE MATCH (author, body) AGAINST ('engine');
ROLLBACK;
SELECT id FROM post WHERE MATCH (author, body) AGAINST ('engine loom');

# Stop words are fixed when the index is made.
SET innodb_ft_enable_stopword = OFF;
ALTER TABLE post ADD FULLTEXT (body), LOCK=NONE;
CREATE FULLTEXT INDEX everything ON post (body);
ALTER TABLE post ADD COLUMN extra INT FIRST;
RENAME TABLE post TO article;
SELECT id, MATCH (author, body) AGAINST ('the') > 0 AS old FROM article WHERE MATCH (body) AGAINST ('the');
ALTER TABLE article DROP INDEX words, ADD FULLTEXT words (author, body);
SELECT id FROM article WHERE MATCH (author, body) AGAINST ('the');
SET innodb_ft_enable_stopword = ON;
ALTER TABLE article MODIFY body BLOB;
ALTER TABLE article ALTER INDEX everything INVISIBLE;
SELECT id FROM article WHERE MATCH (body) AGAINST ('engine');
ALTER TABLE article DROP COLUMN body;
SELECT id FROM article WHERE MATCH (author) AGAINST ('ada engine');
CHECK TABLE article, author;
TRUNCATE article;
SELECT id FROM article WHERE MATCH (author) AGAINST ('ada');

# Words compare under the column's collation. The table has no key of its own.
CREATE TABLE c (loose TEXT, exact TEXT COLLATE utf8mb4_bin, accents CHAR(40) COLLATE utf8mb4_0900_as_ci,
  latin TEXT CHARSET latin1, FULLTEXT (loose), FULLTEXT (exact), FULLTEXT (accents), FULLTEXT (latin)) ROW_FORMAT=REDUNDANT;
INSERT INTO c SELECT w, w, w, w FROM (SELECT 'Résumé' AS w UNION ALL SELECT 'resume' UNION ALL SELECT 'résumés') words;
SELECT loose FROM c WHERE MATCH (loose) AGAINST ('RESUME');
SELECT loose FROM c WHERE MATCH (exact) AGAINST ('résumé resume');
SELECT loose FROM c WHERE MATCH (accents) AGAINST ('RÉS*' IN BOOLEAN MODE);
SELECT loose FROM c WHERE MATCH (latin) AGAINST ('resumés');
CHECK TABLE c;

# An older snapshot knows a row by the spelling that its key had.
CREATE TABLE k (name VARCHAR(9) PRIMARY KEY, body TEXT, FULLTEXT (body));
INSERT INTO k VALUES ('a', 'kept lost');
START TRANSACTION WITH CONSISTENT SNAPSHOT;
# connection main
UPDATE k SET name = 'A', body = 'kept';
# connection other
SELECT name FROM k WHERE MATCH (body) AGAINST ('+kept +lost' IN BOOLEAN MODE);
