#include "core/config/rack_file.h"
#include "tests/support/remarks.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"
#include "tests/support/test_models.h"

namespace rackpanel::test {

class ModelFileTest : public QObject
{
    Q_OBJECT

    static Result<RackConfig> rackWith(const QByteArray &device, const QByteArray &link = {})
    {
        return parseRack(rackText(R"({"port": "/dev/ttyUSB0", )" + link
                                  + R"("devices": [{"id": "a", )" + device + "}]}"),
                         "rack.json");
    }

private slots:
    void keysAreReadAndKept_data()
    {
        QTest::addColumn<QByteArray>("device");
        QTest::addColumn<QString>("fullName");
        QTest::addColumn<int>("baud");
        const auto row = [](const QByteArray &device, const char *fullName, int baud) {
            QTest::newRow(device.data()) << device << fullName << baud;
        };
        row(R"("model": "vs 88h2a")", "VS-88H2A", 115200);
        row(R"("model": "VS-88H2A", "size": "8x8", "dialect": "vid", "level": "video")", "VS-88H2A",
            115200);
        row(R"("model": "protocol-3000", "size": "16 X 8", "dialect": "ROUTE")",
            "Protocol 3000, 16x8, route", 115200);
        row(R"("model": "Protocol 2000", "size": "64×64", "level": "Audio")",
            "Protocol 2000, 64x64, audio", 9600);
        row(R"("model": "VP-88K", "protocol": 2000)", "VP-88K, Protocol 2000", 9600);
        row(R"("model": "VP-88K", "protocol": 2000.0)", "VP-88K, Protocol 2000", 9600);
        row(R"("model": "VS-44HN", "protocol": "3000")", "VS-44HN, Protocol 3000", 9600);
        row(R"("model": "VP-440", "dialect": "route12")", "VP-440", 9600);
        row(R"("model": "VS-1616DN-EM", "size": "8x12")", "VS-1616DN-EM, 8x12", 115200);
    }

    void keysAreReadAndKept()
    {
        QFETCH(const QByteArray, device);
        const Result<RackConfig> rack = rackWith(device);
        VERIFY_OK(rack);
        QCOMPARE(rack->warnings, QStringList());
        QTEST(rack->device("a")->model->fullName(), "fullName");
        QTEST(rack->links.first().format().baud, "baud");
        const QByteArray saved = toBytes(*rack);
        VERIFY_HAS(saved.simplified(), device);
    }

    void mistakesAreNamed_data()
    {
        QTest::addColumn<QByteArray>("device");
        QTest::addColumn<QString>("cause");
        const auto row = [](const QByteArray &device, const char *cause) {
            QTest::newRow(device.data()) << device << cause;
        };
        row(R"("model": "Protocol 2000")", "needs its size");
        row(R"("model": "Protocol 2000", "size": "65x8")", "the largest is 64x64");
        row(R"("model": "Protocol 2000", "size": "0x8")", "inputs x outputs");
        row(R"("model": "Protocol 2000", "size": 16)", "inputs x outputs");
        row(R"("model": "VS-88H", "dialect": "vid")", "has no dialect");
        row(R"("model": "VS-88H", "protocol": 3000)", "is 2000, not");
        row(R"("model": "VS-44HN", "level": "audio")", "is video, not");
        row(R"("model": "VS-88H2", "dialect": "X-ROUTE")", "not supported");
        row(R"("model": "VS-88H2", "machine": 2)", "machine number");
        row(R"("model": "VP-440", "dialect": "vid")", "is route, not");
        row(R"("model": "VSM-4x4A", "size": "5x4")", "4 inputs at most");
        row(R"("model": "VS-44H2")", "X-ROUTE");
        row(R"("model": "VS-88H2"}, {"id": "b", "model": "VS-88H2")", "a port of its own");
        row(R"("model": "VS-88H"}, {"id": "b", "model": "VS-88H")", "machine 1");
        row(R"("model": "VP-88K"}, {"id": "b", "model": "VP-88K", "protocol": 2000, "level": "audio")",
            "one protocol");
    }

    void mistakesAreNamed()
    {
        QFETCH(const QByteArray, device);
        QFETCH(const QString, cause);
        VERIFY_HAS(remarks(rackWith(device)), cause);
    }

    void theFixtureOpensWhole()
    {
        QFile file(FIXTURES_DIR "/v3/switchers.json");
        QVERIFY(file.open(QIODevice::ReadOnly));
        const Result<RackConfig> rack = parseRack(file.readAll(), "rack.json");
        VERIFY_OK(rack);
        QStringList units;
        for (const DeviceConfig *device : rack->devices())
            units << device->modelText();
        QCOMPARE(units, QStringList({"VS-88H2A", "Protocol 3000, 16x8, route",
                                     "VP-88K, Protocol 2000, machine 2",
                                     "VP-88K, Protocol 2000, audio, machine 2",
                                     "Protocol 2000, 64x64, machine 1"}));
        QCOMPARE(rack->links.at(1).baud, 9600);
        QCOMPARE(rack->device("large")->locked.numbers(), QList{64});
    }

    void aLinksSpeedIsReadAndKept()
    {
        Result<RackConfig> rack = rackWith(R"("model": "VP-88K")", R"("baud": 9600, )");
        QCOMPARE(rack->links.first().format().baud, 9600);
        VERIFY_HAS(toBytes(*rack), R"("baud": 9600)");
        rack->device("a")->model = &modelOf("VS-1202N");
        QVERIFY(!toBytes(*rack).contains("baud"));
        VERIFY_HAS(remarks(rackWith(R"("model": "VP-88K")", R"("baud": 9601, )")), "115200");
    }

    void onTheFirstModelsTheKeysAreNotes()
    {
        Result<RackConfig> rack =
            rackWith(R"("model": "VS-808", "size": "2U", "level": "audio")", R"("baud": 1200, )");
        VERIFY_OK(rack);
        QCOMPARE(remarks(rack), "");
        QCOMPARE(rack->links.first().format().baud, 9600);

        rack->device("a")->model = &modelOf("VP-88K");
        const QByteArray saved = toBytes(*rack);
        VERIFY_HAS(saved, R"("size": "2U")");
        const Result<RackConfig> again = parseRack(saved, "rack.json");
        QCOMPARE(again->device("a")->model, &modelOf("VP-88K"));
        QCOMPARE(again->links.first().format().baud, 115200);
    }

    void anotherModelLeavesNoKeyBehind()
    {
        Result<RackConfig> rack = rackWith(
            R"("model": "Protocol 3000", "size": "4x4", "dialect": "route", "level": "audio")");
        for (const char *spec : {"VS-88H", "VS-88H2", "VS-808"}) {
            rack->device("a")->model = &modelOf(spec);
            const Result<RackConfig> again = parseRack(toBytes(*rack), "rack.json");
            VERIFY_OK(again);
            QCOMPARE(again->device("a")->model, &modelOf(spec));
            QCOMPARE(remarks(again), "");
        }
    }
};

RACKPANEL_SUITE(ModelFileTest)

} // namespace rackpanel::test

#include "model_file_test.moc"
