# Searching. Scores are InnoDB's.
CREATE TABLE t (id INT PRIMARY KEY, b TEXT, FULLTEXT (b));
INSERT INTO t VALUES (1, 'apple banana'), (2, 'apple apple juice'), (3, 'banana split with the cherry'),
  (4, 'apples applet application applet'), (5, 'it''s o''reilly foo_bar 3.14159 über 日本語'),
  (6, 'cherry of the apple tree'), (7, NULL), (8, 'juice apple, banana juice'),
  (9, 'tree one two three four cherry'), (10, 'The thé about ABOUT');
-- ok: 10

# Natural language: the most relevant row comes first.
SELECT id, MATCH (b) AGAINST ('apple banana') AS score FROM t WHERE MATCH (b) AGAINST ('apple banana');
-- id | score
-- 1 | 0.43175843358039856
-- 8 | 0.43175843358039856
-- 2 | 0.31671249866485596
-- 3 | 0.2734021842479706
-- 6 | 0.15835624933242798
SELECT id FROM t WHERE MATCH (b) AGAINST ('+apple -banana appl*');
-- id
-- 1
-- 8
-- 2
-- 3
-- 6
SELECT id FROM t WHERE MATCH (b) AGAINST ('"apple banana" cherry');
-- id
-- 1
-- 8
-- 3
-- 6
-- 9
SELECT id, MATCH (b) AGAINST ('split' WITH QUERY EXPANSION) AS score FROM t
WHERE MATCH (b) AGAINST ('split' WITH QUERY EXPANSION);
-- id | score
-- 3 | 1.546804428100586
-- 1 | 0.2734021842479706
-- 6 | 0.2734021842479706
-- 8 | 0.2734021842479706
-- 9 | 0.2734021842479706
SELECT id FROM t WHERE MATCH (b) AGAINST ('"banana split"' WITH QUERY EXPANSION);
-- id
-- 3
-- 1
-- 6
-- 8
-- 9
SELECT id, MATCH (b) AGAINST ('juice') AS score, MATCH (b) AGAINST (NULL) AS nothing FROM t WHERE id IN (2, 3, 7);
-- id | score | nothing
-- 2 | 0.4885590672492981 | 0
-- 3 | 0 | 0
-- 7 | 0 | 0
SELECT id FROM t WHERE MATCH (b) AGAINST ((SELECT 'juice'));
-- id
-- 8
-- 2
SELECT id FROM t WHERE NOT MATCH (b) AGAINST ('apple cherry');
-- id
-- 4
-- 5
-- 7
-- 10
SELECT id FROM t WHERE 0.2 < MATCH (b) AGAINST ('apple');
-- id
-- 2
SELECT id FROM t WHERE MATCH (b) AGAINST ('juice') OR id = 1;
-- id
-- 1
-- 2
-- 8
SELECT t.id, u.id FROM t LEFT JOIN t u ON MATCH (u.b) AGAINST ('juice') AND u.id > t.id WHERE t.id IN (1, 7, 9) ORDER BY 1, 2;
-- id | id
-- 1 | 2
-- 1 | 8
-- 7 | 8
-- 9 | NULL
SELECT id FROM t WHERE id - 1 IN (SELECT id FROM t WHERE MATCH (b) AGAINST ('juice')) ORDER BY id;
-- id
-- 3
-- 9
SELECT MIN(id), MAX(id) FROM t WHERE MATCH (b) AGAINST ('cherry');
-- MIN(id) | MAX(id)
-- 3 | 9
CREATE VIEW v AS SELECT id, b FROM t WHERE MATCH (b) AGAINST ('+apple' IN BOOLEAN MODE);
SELECT id FROM v WHERE MATCH (b) AGAINST ('tree');
-- id
-- 6

# Boolean mode.
PREPARE search FROM 'SELECT GROUP_CONCAT(id, ":", ROUND(MATCH (b) AGAINST (@q IN BOOLEAN MODE), 4) ORDER BY id) AS found
  FROM t WHERE MATCH (b) AGAINST (? IN BOOLEAN MODE)';
SET @q = 'apple apple';
EXECUTE search USING @q;
-- found
-- 1:0.0094,2:0.0188,6:0.0094,8:0.0094
SET @q = '+apple +banana';
EXECUTE search USING @q;
-- found
-- 1:0.4318,8:0.4318
SET @q = '+apple -banana';
EXECUTE search USING @q;
-- found
-- 2:0.3167,6:0.1584
SET @q = '+apple banana';
EXECUTE search USING @q;
-- found
-- 1:0.4318,2:0.3167,6:0.1584,8:0.4318
SET @q = '-apple';
EXECUTE search USING @q;
-- found
-- NULL
SET @q = '+apple ~banana';
EXECUTE search USING @q;
-- found
-- 1:0.1584,2:0.3167,6:0.1584,8:0.1584
SET @q = 'apple ~banana';
EXECUTE search USING @q;
-- found
-- 1:-0.5682,2:0.3167,6:0.1584,8:-0.5682
SET @q = '+apple ~(banana)';
EXECUTE search USING @q;
-- found
-- 1:-0.5682,2:0.3167,6:0.1584,8:-0.5682
SET @q = '>apple >banana';
EXECUTE search USING @q;
-- found
-- 1:1.4318,2:1.3167,3:1.2734,6:1.1584,8:1.4318
SET @q = '+apple +(>banana <juice)';
EXECUTE search USING @q;
-- found
-- 1:1.4318,2:-0.1947,8:1.4089
SET @q = '+apple (+banana +juice)';
EXECUTE search USING @q;
-- found
-- 1:0.1584,2:0.3167,6:0.1584,8:1.4089
SET @q = 'appl* apple';
EXECUTE search USING @q;
-- found
-- 1:0.1824,2:0.3647,4:0.024,6:0.1824,8:0.1824
SET @q = 'th*';
EXECUTE search USING @q;
-- found
-- 9:1
SET @q = '+the +apple';
EXECUTE search USING @q;
-- found
-- NULL
SET @q = '"cherry of the apple"';
EXECUTE search USING @q;
-- found
-- 6:0.4318
SET @q = '"cherry in the apple"';
EXECUTE search USING @q;
-- found
-- NULL
SET @q = '"of cherry"';
EXECUTE search USING @q;
-- found
-- 3:0.2734,6:0.2734,9:0.2734
SET @q = '"tree cherry" @5';
EXECUTE search USING @q;
-- found
-- 6:0.762
SET @q = '"apple banana';
EXECUTE search USING @q;
-- found
-- 1:0.4318,2:0.3167,3:0.2734,6:0.1584,8:0.4318
SET @q = 'apple-banana';
EXECUTE search USING @q;
-- found
-- 2:0.3167,6:0.1584
SET @q = '+apple.ban*';
EXECUTE search USING @q;
-- found
-- 1:0.4318,8:0.4318
SET @q = '+, juice';
EXECUTE search USING @q;
-- found
-- 2:0.4886,8:0.9771
SET @q = '+reilly''s';
EXECUTE search USING @q;
-- found
-- 5:1
SET @q = 'foo';
EXECUTE search USING @q;
-- found
-- NULL
SET @q = 'foo_bar 14159 uber 日本語';
EXECUTE search USING @q;
-- found
-- 5:4
SET @q = 'thé';
EXECUTE search USING @q;
-- found
-- NULL
SET @q = '++apple';
EXECUTE search USING @q;
-- error 1064: syntax error, unexpected '+'
SET @q = 'apple+';
EXECUTE search USING @q;
-- error 1064: syntax error, unexpected $end
SET @q = '*';
EXECUTE search USING @q;
-- error 1064: syntax error, unexpected $end, expecting FTS_TERM or FTS_NUMB or '*'
SET @q = 'a@b';
EXECUTE search USING @q;
-- error 1064: syntax error, unexpected '@', expecting $end
SET @q = '(apple';
EXECUTE search USING @q;
-- error 1064: syntax error, unexpected $end
SET @q = 'apple)';
EXECUTE search USING @q;
-- error 1064: syntax error, unexpected ')', expecting $end
SET @q = '"red" @x';
EXECUTE search USING @q;
-- error 1064: syntax error, unexpected FTS_TERM, expecting FTS_NUMB

# Plans.
EXPLAIN SELECT * FROM t WHERE MATCH (b) AGAINST ('apple');
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | fulltext | b | b | 0 | const | 1 | 100.00 | Using where; Ft_hints: sorted
EXPLAIN SELECT * FROM t WHERE MATCH (b) AGAINST ('apple') > 0.1 AND id > 3 ORDER BY id;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | fulltext | PRIMARY,b | b | 0 | const | 1 | 70.00 | Using where; Ft_hints: sorted; Using filesort
EXPLAIN FORMAT=TREE SELECT id FROM t WHERE MATCH (b) AGAINST ('apple') ORDER BY MATCH (b) AGAINST ('apple') DESC LIMIT 2;
-- EXPLAIN
-- -> Limit: 2 row(s)  (cost=1.2 rows=1)
--       -> Filter: (match t.b against ('apple'))  (cost=1.2 rows=1)
--           -> Full-text index search on t using b (b='apple')  (cost=1.2 rows=1)
--
EXPLAIN SELECT * FROM t WHERE MATCH (b) AGAINST ('apple') >= 0;
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | SIMPLE | t | NULL | ALL | NULL | NULL | NULL | NULL | 10 | 100.00 | Using where
EXPLAIN DELETE FROM t WHERE MATCH (b) AGAINST ('apple');
-- id | select_type | table | partitions | type | possible_keys | key | key_len | ref | rows | filtered | Extra
-- 1 | DELETE | t | NULL | fulltext | b | b | 0 | const | 1 | 100.00 | Using where; Ft_hints: sorted

# What cannot be searched.
SELECT id FROM t WHERE MATCH (id) AGAINST ('x');
-- error 1191: Can't find FULLTEXT index matching the column list
SELECT id FROM t WHERE MATCH (b) AGAINST (b);
-- error 1210: Incorrect arguments to AGAINST
SELECT id FROM t WHERE MATCH (b) AGAINST (RAND());
-- error 1210: Incorrect arguments to AGAINST
SELECT t.id FROM t, t u WHERE MATCH (t.b, u.b) AGAINST ('x');
-- error 1210: Incorrect arguments to MATCH
SELECT id FROM t IGNORE INDEX (b) WHERE MATCH (b) AGAINST ('x' IN BOOLEAN MODE);
-- error 1191: Can't find FULLTEXT index matching the column list
SELECT 1 FROM information_schema.tables WHERE MATCH (table_name) AGAINST ('x');
-- error 1214: The used table type doesn't support FULLTEXT indexes
