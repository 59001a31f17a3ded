SELECT * FROM JSON_TABLE('[{"a": 1}, {"a": "2"}, {"b": 3}, {"a": [4]}]', '$[*]' COLUMNS (
  n FOR ORDINALITY,
  a INT PATH '$.a' DEFAULT '0' ON EMPTY DEFAULT '-1' ON ERROR,
  raw JSON PATH '$.a',
  has_b INT EXISTS PATH '$.b')) j;
-- n | a | raw | has_b
-- 1 | 1 | 1 | 0
-- 2 | 2 | "2" | 0
-- 3 | 0 | NULL | 1
-- 4 | -1 | [4] | 0

# Sibling NESTED clauses take turns, and a parent with no children still has its row.
SELECT * FROM JSON_TABLE('[{"k": "x", "p": [1, 2], "q": [3]}, {"k": "y"}]', '$[*]' COLUMNS (
  k VARCHAR(5) PATH '$.k',
  NESTED PATH '$.p[*]' COLUMNS (p INT PATH '$'),
  NESTED PATH '$.q[*]' COLUMNS (q INT PATH '$'))) j;
-- k | p | q
-- x | 1 | NULL
-- x | 2 | NULL
-- x | NULL | 3
-- y | NULL | NULL

CREATE TABLE post (id INT PRIMARY KEY, tags JSON);
INSERT INTO post VALUES (1, '["a", "b"]'), (2, '[]'), (3, NULL);
-- ok: 3
SELECT id, tag FROM post LEFT JOIN JSON_TABLE(tags, '$[*]' COLUMNS (tag CHAR(1) PATH '$')) j ON TRUE ORDER BY id, tag;
-- id | tag
-- 1 | a
-- 1 | b
-- 2 | NULL
-- 3 | NULL
SELECT * FROM JSON_TABLE('[{}]', '$[*]' COLUMNS (a INT PATH '$.a' ERROR ON EMPTY)) j;
-- error 3665: Missing value for JSON_TABLE column 'a'
