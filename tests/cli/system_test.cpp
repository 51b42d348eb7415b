#include "core/platform/lock_file.h"
#include "tests/cli/venue.h"
#include "tests/support/suite.h"

#include <QStringEncoder>

namespace rackpanel::test {

class SystemTest : public QObject
{
    Q_OBJECT

private slots:
    void aLockHasOneOwnerAndANote()
    {
        const Scratch files;
        LockFile first(files.path("lock"));
        LockFile second(files.path("lock"));
        QVERIFY(!second.isLocked());
        QVERIFY(*first.tryLock());
        first.setNote("a long note");
        first.setNote("short");
        QVERIFY(!*second.tryLock() && second.isLocked() && !second.isOurs());
        QCOMPARE(second.note(), "short");
        first.unlock();
        QCOMPARE(files.list(), QStringList());
        QVERIFY(*second.tryLock());
    }

    void aPresetMayHaveAnyName_data()
    {
        QTest::addColumn<QString>("name");
        for (const char *name : {"CON", "nul.json", "a:b", "COM1", "x\\y*?", "Зал 大厅 🎬"})
            QTest::newRow(name) << name;
    }

    void aPresetMayHaveAnyName()
    {
        QFETCH(const QString, name);
        const Scratch files;
        const QString rack = files.write(
            "Σκηνή 舞台/rack.json",
            rackText(R"({"port": "sim", "devices": [{"id": "a", "model": "VS-808"}]})"));
        const auto run = [&rack](const QStringList &words) {
            return Program(QStringList{"--rack", rack} + words, {}).finish();
        };
        const Ending saved = run({"save", name});
        QVERIFY2(saved.status == 0, qPrintable(saved.text()));
        QCOMPARE(files.list("Σκηνή 舞台/presets").size(), 1);
        VERIFY_HAS(run({"presets"}).text(), name);
        QCOMPARE(run({"recall", name}).status, 0);
    }

    void standardInputIsReadAsItIs()
    {
        const Venue venue;
        // U+011A holds the byte that ends a text file on Windows.
        QStringEncoder utf16(QStringEncoder::Utf16LE, QStringEncoder::Flag::WriteBom);
        const QByteArray preset = utf16(QString::fromUtf8(presetText("Ěva") + "\r\n"));
        QCOMPARE(venue.run("presets import -", preset).status, 0);
        VERIFY_HAS(venue.run("presets").text(), "Ěva");
    }

    void theSimulatorTakesTypedCommands()
    {
        Program simulator({"simulate", "K8090", "--listen", "0"}, {});
        QVERIFY(simulator.prints("on tcp://"));
        simulator.write("press 2\r\n");
        QVERIFY(simulator.prints("2=on"));
        QCOMPARE(simulator.finish("quit").status, 0);
    }
};

RACKPANEL_SUITE(SystemTest)

} // namespace rackpanel::test

#include "system_test.moc"
