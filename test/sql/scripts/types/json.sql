CREATE TABLE t (id INT PRIMARY KEY, doc JSON);
INSERT INTO t VALUES (1, '{"tags": ["a", "b", 3], "n": 1.0, "inner": {"n": null}}'), (2, 'null'), (3, NULL), (4, JSON_ARRAY(1.50, DATE'2001-01-01', 1 = 1, x'41'));
-- ok: 4
INSERT INTO t VALUES (5, '{"n": }');
-- error 3140: Invalid JSON text: "Invalid value." at position 6 in value for column 'doc'.
SELECT doc, JSON_TYPE(doc), JSON_DEPTH(doc), JSON_LENGTH(doc), JSON_KEYS(doc), JSON_STORAGE_SIZE(doc) FROM t;
-- doc | JSON_TYPE(doc) | JSON_DEPTH(doc) | JSON_LENGTH(doc) | JSON_KEYS(doc) | JSON_STORAGE_SIZE(doc)
-- {"n": 1.0, "tags": ["a", "b", 3], "inner": {"n": null}} | OBJECT | 3 | 3 | ["n", "tags", "inner"] | 73
-- null | NULL | 1 | 1 | NULL | 2
-- NULL | NULL | NULL | NULL | NULL | NULL
-- [1.50, "2001-01-01", true, "base64:type15:QQ=="] | ARRAY | 2 | 4 | NULL | 36
SELECT JSON_TYPE(doc->'$[0]') AS a, JSON_TYPE(doc->'$[1]') AS b, JSON_TYPE(doc->'$[2]') AS c, JSON_TYPE(doc->'$[3]') AS d FROM t WHERE id = 4;
-- a | b | c | d
-- DECIMAL | DATE | BOOLEAN | BLOB

# Searching
SELECT doc->'$.tags[0]' AS a, doc->>'$.tags[0]' AS b, doc->'$.tags[1 to last]' AS c, doc->'$**.n' AS d FROM t WHERE doc->'$.n' = 1;
-- a | b | c | d
-- "a" | a | ["b", 3] | [1.0, null]
SELECT JSON_CONTAINS(doc, '{"tags": 3}') AS a, JSON_CONTAINS_PATH(doc, 'all', '$.n', '$.m') AS b, JSON_OVERLAPS(doc->'$.tags', '[3, 4]') AS c, 'b' MEMBER OF (doc->'$.tags') AS d, JSON_SEARCH(doc, 'all', '_') AS e FROM t WHERE id = 1;
-- a | b | c | d | e
-- 1 | 0 | 1 | 1 | ["$.tags[0]", "$.tags[1]"]
SELECT JSON_VALUE(doc, '$.n' RETURNING DECIMAL(4,2)) AS a, JSON_VALUE(doc, '$.m' DEFAULT 'none' ON EMPTY) AS b, JSON_VALUE(doc, '$.inner.n') AS c FROM t WHERE id = 1;
-- a | b | c
-- 1.00 | none | NULL
SELECT JSON_VALUE(doc, '$.tags[*]' ERROR ON ERROR) FROM t WHERE id = 1;
-- error 3967: More than one value was found by 'json_value' on the specified path.
SELECT JSON_EXTRACT(1, '$');
-- error 3146: Invalid data type for JSON data in argument 1 to function json_extract; a JSON string or JSON type is required.
SELECT JSON_EXTRACT('1', '$[');
-- error 3143: Invalid JSON path expression. The error is around character position 2.

# Changing
SET @j = '{"a": 1, "b": [2, 3]}';
SELECT JSON_SET(@j, '$.a', 0, '$.c', 4) AS a, JSON_INSERT(@j, '$.a', 0, '$.b[9]', 4) AS b, JSON_REPLACE(@j, '$.a', 0, '$.c', 4) AS c, JSON_REMOVE(@j, '$.b[last]', '$.a') AS d;
-- a | b | c | d
-- {"a": 0, "b": [2, 3], "c": 4} | {"a": 1, "b": [2, 3, 4]} | {"a": 0, "b": [2, 3]} | {"b": [2]}
SELECT JSON_ARRAY_APPEND(@j, '$.a', 0) AS a, JSON_ARRAY_INSERT(@j, '$.b[1]', 0) AS b, JSON_MERGE_PRESERVE(@j, '{"a": 2}') AS c, JSON_MERGE_PATCH(@j, '{"a": null, "b": 1}') AS d;
-- a | b | c | d
-- {"a": [1, 0], "b": [2, 3]} | {"a": 1, "b": [2, 0, 3]} | {"a": [1, 2], "b": [2, 3]} | {"b": 1}
SELECT JSON_SET(@j, '$.*', 0);
-- error 3149: In this situation, path expressions may not contain the * and ** tokens or an array range.
SELECT JSON_OBJECT('k', NULL, 'k', 2) AS a, JSON_QUOTE('"') AS b, JSON_UNQUOTE('"\\u00e9"') AS c, JSON_VALID('{') AS d, REPLACE(JSON_PRETTY('[1, {}]'), '\n', '~') AS e;
-- a | b | c | d | e
-- {"k": 2} | "\"" | é | 0 | [~  1,~  {}~]

# Schemas
SET @schema = '{"type": "object", "required": ["id"], "properties": {"id": {"$ref": "#/definitions/id"}, "name": {"pattern": "^[a-z]+$"}}, "definitions": {"id": {"type": "integer", "minimum": 1}}}';
SELECT JSON_SCHEMA_VALID(@schema, '{"id": 1, "name": "x"}') AS a, JSON_SCHEMA_VALID(@schema, '{}') AS b, JSON_SCHEMA_VALID(@schema, '{"id": 1, "name": "X"}') AS c;
-- a | b | c
-- 1 | 0 | 0
SELECT JSON_SCHEMA_VALIDATION_REPORT(@schema, '{"id": 0}') AS report;
-- report
-- {"valid": false, "reason": "The JSON document location '#/id' failed requirement 'minimum' at JSON Schema location '#/definitions/id'", "schema-location": "#/definitions/id", "document-location": "#/id", "schema-failed-keyword": "minimum"}
SELECT JSON_SCHEMA_VALID('{"$ref": "#"}', '1');
-- error 3157: The JSON document exceeds the maximum depth.

# ON ERROR covers the conversion to the RETURNING type.
SELECT JSON_VALUE('"x"', '$' RETURNING UNSIGNED) AS a, JSON_VALUE('-1', '$' RETURNING UNSIGNED DEFAULT 7 ON ERROR) AS b, JSON_VALUE('"x"', '$' RETURNING JSON) AS c, JSON_VALUE('"2001-02-03"', '$' RETURNING DATE) AS d, JSON_VALUE('"long"', '$' RETURNING CHAR) AS e;
-- a | b | c | d | e
-- NULL | 7 | "x" | 2001-02-03 | long
