SELECT STATEMENT_DIGEST_TEXT('select a from t where b in (1, 2) and c = "x"') AS text;
-- text
-- SELECT `a` FROM `t` WHERE `b` IN (...) AND `c` = ?
SELECT STATEMENT_DIGEST('SELECT 1') = STATEMENT_DIGEST('select  2') AS same,
  STATEMENT_DIGEST('SELECT 1') = SHA2('SELECT ?', 256) AS hashed, STATEMENT_DIGEST(NULL) AS none;
-- same | hashed | none
-- 1 | 1 | NULL
SELECT STATEMENT_DIGEST('SELECT FROM');
-- error 3676: Could not parse argument to digest function: "You have an error in your SQL syntax; check the manual that corresponds to your MySQL server version for the right syntax to use near 'FROM' at line 1".
SELECT PS_CURRENT_THREAD_ID() = PS_THREAD_ID(CONNECTION_ID()) AS own, PS_THREAD_ID(999999) AS absent;
-- own | absent
-- 1 | NULL
SELECT VALIDATE_PASSWORD_STRENGTH('c0rrect Horse!') AS strength, SOURCE_POS_WAIT('binlog.000001', 4) AS no_replica;
-- strength | no_replica
-- 0 | NULL
SELECT SOURCE_POS_WAIT('binlog.000001', 4, -1);
-- error 1210: Incorrect arguments to SOURCE_POS_WAIT.

CREATE ROLE `r&d`;
CREATE USER ada;
GRANT `r&d` TO ada WITH ADMIN OPTION;
SELECT ROLES_GRAPHML() AS graph;
-- graph
-- <?xml version="1.0" encoding="UTF-8"?>
--   <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
--   <key id="key0" for="edge" attr.name="color" attr.type="int" />
--   <key id="key1" for="node" attr.name="name" attr.type="string" />
--   <graph id="G" edgedefault="directed">
--   <node id="n0"><data key="key1">`ada`@`%`</data></node>
--   <node id="n1"><data key="key1">`r&#38;d`@`%`</data></node>
--   <node id="n2"><data key="key1">`root`@`localhost`</data></node>
--   <edge id="e0" source="n0" target="n1"><data key="key0">1</data></edge>
--   </graph>
--   </graphml>
