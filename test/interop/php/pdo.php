<?php
foreach ([true, false] as $emulated) {
    $dsn = sprintf('mysql:host=%s;port=%s;dbname=%s;charset=utf8mb4', getenv('DB_HOST'), getenv('DB_PORT'), getenv('DB_NAME'));
    $db = new PDO($dsn, getenv('DB_USER'), getenv('DB_PASSWORD'), [PDO::ATTR_EMULATE_PREPARES => $emulated]);
    $db->exec('DROP TABLE IF EXISTS item');
    $db->exec('CREATE TABLE item (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(20) UNIQUE, price DECIMAL(8,2), ratio DOUBLE, bytes BLOB, day DATE)');

    $row = ['name' => 'Zoë 🐬', 'price' => '12.50', 'ratio' => 0.25, 'bytes' => "\x00\xff'\\", 'day' => '2024-02-29'];
    $insert = $db->prepare('INSERT INTO item VALUES (NULL, :name, :price, :ratio, :bytes, :day)');
    $insert->execute($row);
    assert($db->lastInsertId() === '1');

    $select = $db->prepare('SELECT * FROM item WHERE name = ? LIMIT ?');
    $select->bindValue(1, $row['name']);
    $select->bindValue(2, 5, PDO::PARAM_INT);
    $select->execute();
    assert($select->fetchAll(PDO::FETCH_ASSOC) === [['id' => 1] + $row]);
    assert($select->getColumnMeta(0)['flags'] === ['not_null', 'primary_key']);

    $db->beginTransaction();
    assert($db->exec('DELETE FROM item') === 1 && $db->inTransaction());
    $db->rollBack();
    try {
        $insert->execute($row);
        assert(false);
    } catch (PDOException $error) {
        assert($error->getCode() === '23000');
    }
}
echo "ok\n";
