import java.math.BigDecimal;
import java.sql.*;
import java.util.*;

public class Jdbc {
  public static void main(String[] args) throws SQLException {
    var env = System.getenv();
    var url = "jdbc:mariadb://%s:%s/%s?allowPublicKeyRetrieval=true".formatted(env.get("DB_HOST"), env.get("DB_PORT"), env.get("DB_NAME"));
    for (var options : List.of("", "&useServerPrepStmts=true", "&useSsl=true&trustServerCertificate=true", "&useCompression=true")) {
      try (var db = DriverManager.getConnection(url + options, env.get("DB_USER"), env.get("DB_PASSWORD"))) {
        createSchema(db);
        readAndWrite(db);
        introspect(db);
      }
    }
    System.out.println("ok");
  }

  static void createSchema(Connection db) throws SQLException {
    var statement = db.createStatement();
    statement.execute("DROP TABLE IF EXISTS part, item");
    statement.execute("CREATE TABLE item (id BIGINT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(20) NOT NULL UNIQUE,"
        + " price DECIMAL(8,2), flag BOOLEAN, bytes BLOB, moment DATETIME(6))");
    statement.execute("CREATE TABLE part (item_id BIGINT, FOREIGN KEY (item_id) REFERENCES item (id) ON DELETE CASCADE)");
  }

  static void readAndWrite(Connection db) throws SQLException {
    Object[] row = {"Zo\u00eb", new BigDecimal("12.50"), true, new byte[] {0, -1, 39}, Timestamp.valueOf("2024-02-29 01:02:03.000004")};
    var insert = db.prepareStatement("INSERT INTO item VALUES (NULL, ?, ?, ?, ?, ?)", Statement.RETURN_GENERATED_KEYS);
    for (int at = 0; at < row.length; at++) insert.setObject(at + 1, row[at]);
    insert.executeUpdate();
    var keys = insert.getGeneratedKeys();
    assert keys.next() && keys.getLong(1) == 1;

    var found = db.prepareStatement("SELECT name, price, flag, bytes, moment FROM item").executeQuery();
    found.next();
    for (int at = 0; at < row.length; at++) assert Objects.deepEquals(found.getObject(at + 1), row[at]) : found.getObject(at + 1);
    assert found.getMetaData().getPrecision(2) == 8 && found.getMetaData().getColumnTypeName(4).equals("BLOB");

    db.setAutoCommit(false);
    db.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
    for (var name : List.of("a", "b")) {
      insert.setString(1, name);
      insert.addBatch();
    }
    assert insert.executeBatch().length == 2;
    var savepoint = db.setSavepoint();
    try {
      insert.executeUpdate();
      assert false;
    } catch (SQLIntegrityConstraintViolationException expected) {
      db.rollback(savepoint);
    }
    db.commit();
    assert column(db.createStatement().executeQuery("SELECT COUNT(*) AS n FROM item"), "n").equals(List.of("3"));
    assert db.getTransactionIsolation() == Connection.TRANSACTION_READ_COMMITTED && db.isValid(5);
  }

  static void introspect(Connection db) throws SQLException {
    var meta = db.getMetaData();
    var catalog = db.getCatalog();
    assert column(meta.getTables(catalog, null, "%", new String[] {"TABLE"}), "TABLE_NAME").equals(List.of("item", "part"));
    assert column(meta.getColumns(catalog, null, "item", "%"), "TYPE_NAME").equals(List.of("BIGINT", "VARCHAR", "DECIMAL", "BIT", "BLOB", "DATETIME"));
    assert column(meta.getPrimaryKeys(catalog, null, "item"), "COLUMN_NAME").equals(List.of("id"));
    assert column(meta.getImportedKeys(catalog, null, "part"), "PKTABLE_NAME").equals(List.of("item"));
    assert column(meta.getExportedKeys(catalog, null, "item"), "FKCOLUMN_NAME").equals(List.of("item_id"));
    assert column(meta.getIndexInfo(catalog, null, "item", true, true), "COLUMN_NAME").size() == 2;
  }

  static List<String> column(ResultSet rows, String name) throws SQLException {
    var values = new ArrayList<String>();
    while (rows.next()) values.add(rows.getString(name));
    return values;
  }
}
