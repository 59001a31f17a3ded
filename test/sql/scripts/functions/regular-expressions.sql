# Case follows the collation, unless the match type says otherwise.
SELECT 'Abc' REGEXP '^a' a, 'Abc' COLLATE utf8mb4_bin RLIKE '^a' b, REGEXP_LIKE('Abc', '^a', 'c') c, NULL REGEXP 'a' d;
-- a | b | c | d
-- 1 | 0 | 0 | NULL
SELECT REGEXP_LIKE('a\nb', '^b', 'm') a, REGEXP_LIKE('a\nb', 'a.b') b, REGEXP_LIKE('a\nb', 'a.b', 'n') c, 'é' REGEXP '^[[:alpha:]]$' d;
-- a | b | c | d
-- 1 | 0 | 1 | 1
SELECT REGEXP_INSTR('😀 dog dog', 'dog') a, REGEXP_INSTR('dog dog', 'dog', 1, 2, 1) b, REGEXP_INSTR('dog', 'cat') c;
-- a | b | c
-- 3 | 8 | 0
SELECT REGEXP_SUBSTR('abc def ghi', '[a-z]+', 1, 3) a, REGEXP_SUBSTR('abc def', '[a-z]+', 3) b, REGEXP_SUBSTR('abc', '\\d') c;
-- a | b | c
-- ghi | c | NULL
SELECT REGEXP_REPLACE('a b c', '(\\w) ', '$1,') a, REGEXP_REPLACE('a a a', 'a', 'X', 1, 2) b, REGEXP_REPLACE('ab', 'x*', '-') c;
-- a | b | c
-- a,b,c | a X a | -a-b-

# This pattern takes a backtracking engine for ever.
SELECT CONCAT(REPEAT('a', 5000), '!') REGEXP '^(a+)+$' a;
-- a
-- 0

SELECT 'a' REGEXP '(';
-- error 3691: Mismatched parenthesis in regular expression.
SELECT 'a' REGEXP '[a';
-- error 3696: The regular expression contains an unclosed bracket expression.
SELECT 'a' REGEXP '[b-a]';
-- error 3697: The regular expression contains an [x-y] character range where x comes after y.
SELECT 'a' REGEXP '';
-- error 3685: Illegal argument to a regular expression.
SELECT 'aa' REGEXP '(a)\\1';
-- error 1235: This version of MySQL doesn't yet support 'back references in regular expressions'
SELECT 'ab' REGEXP 'a(?=b)';
-- error 1235: This version of MySQL doesn't yet support 'look-around in regular expressions'
SELECT REGEXP_LIKE('a', 'a', 'x');
-- error 1210: Incorrect arguments to regexp_like
SELECT REGEXP_SUBSTR('a', 'a', 5);
-- error 3686: Index out of bounds in regular expression search.
SELECT REGEXP_REPLACE('a', 'a', '$2');
-- error 3686: Index out of bounds in regular expression search.
