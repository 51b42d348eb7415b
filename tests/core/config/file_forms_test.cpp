#include "core/config/rack_file.h"
#include "core/labels/label_file.h"
#include "core/presets/preset_file.h"
#include "core/storage/storage.h"
#include "tests/support/preset_parts.h"
#include "tests/support/remarks.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <QStringEncoder>

namespace rackpanel::test {

/// Files as people really save them, and as version 1 wrote them.
class FileFormsTest : public QObject
{
    Q_OBJECT

    static RackConfig storedRack()
    {
        return *parseRack(*readFile(FIXTURES_DIR "/v1/rack.json"), "rack.json");
    }

    /// The changes in words, or the error.
    static QString imported(const QByteArray &csv, const QString &encoding = {})
    {
        const Result<QList<LabelChange>> changes =
            parseLabels(csv, "l.csv", storedRack(), {}, encoding);
        QStringList lines;
        for (const LabelChange &change : changes ? *changes : QList<LabelChange>())
            lines << QStringList{change.device, keyword(change.kind),
                                 QString::number(change.number), change.to}
                         .join('|');
        return changes ? lines.join('\n') : changes.error().text;
    }

    static QByteArray saved(QString text, const QString &form)
    {
        if (form.contains("CR"))
            text.replace('\n', form.contains("CRLF") ? "\r\n" : "\r");
        if (form.contains("BOM"))
            text.prepend(QChar::ByteOrderMark);
        if (form.contains("1252"))
            return text.replace("€", QChar(0x80)).toLatin1();
        return QStringEncoder(form.contains("LE")   ? QStringEncoder::Utf16LE
                              : form.contains("BE") ? QStringEncoder::Utf16BE
                                                    : QStringEncoder::Utf8)(text);
    }

private slots:
    void opensVersion1Rack()
    {
        const RackConfig rack = storedRack();
        QCOMPARE(remarks(rack), "");
        QStringList devices;
        for (const LinkConfig &link : rack.links) {
            for (const DeviceConfig &each : link.devices)
                devices << QStringList{link.port, each.id, each.title(), each.modelText(),
                                       toText(each.locked)}
                               .join('|');
        }
        QCOMPARE(devices.join('\n'),
                 "/dev/serial/by-id/usb-Example-if00-port0|hall|Main hall|VS-808, machine 1|7, 8\n"
                 "/dev/serial/by-id/usb-Example-if00-port0|foyer|foyer|VS-606, machine 2|\n"
                 "tcp://rack2.example:4001|power|power|K8090|4\n"
                 "ttyUSB1|cameras|cameras|VS-1202N, machine 8|\n"
                 "sim|preview|preview|BC-2081S, machine 16|");
        using namespace std::chrono_literals;
        QVERIFY((rack.links[0].settings == LineSettings{400ms, 5ms, 0ms}));
        QVERIFY((rack.links[1].settings == LineSettings{250ms, 0ms, 2000ms}));
        QCOMPARE(rack.device("hall")->label(LabelKind::Input, 2), "Caméra");
        QCOMPARE(rack.device("hall")->label(LabelKind::Output, 1), "Projector");
        QCOMPARE(rack.device("power")->label(LabelKind::Relay, 1), "Amplifier");
        QCOMPARE(rack.device("power")->actions.value(8), "Lecture");
        QVERIFY(rack.videohub.enabled);
        QCOMPARE(rack.videohub.listen, "192.0.2.1:9990");
        QCOMPARE(rack.videohub.devices.join(' '), "foyer hall");
        QCOMPARE(rack.videohub.allow.join(' '), "192.0.2.0/24");
    }

    void opensVersion1Preset()
    {
        using namespace std::chrono_literals;
        using enum RelaySetting::Kind;
        using enum ButtonMode;
        const Result<Preset> preset =
            parsePreset(*readFile(FIXTURES_DIR "/v1/presets/lecture.json"), "p.json");
        VERIFY_OK(preset);
        QCOMPARE(remarks(preset), "");
        QCOMPARE(preset->name, "Lecture");
        QCOMPARE(preset->shortcut, 3);
        QCOMPARE(preset->parts.size(), 2);
        QVERIFY((partOf(*preset, "hall")->routes == QMap<int, int>{{1, 3}, {2, 0}}));
        const PresetPart &power = *partOf(*preset, "power");
        QVERIFY(
            (power.relays
             == QMap<int, RelaySetting>{{1, {On}}, {2, {Off}}, {3, {Timer, 30s}}, {5, {Timer}}}));
        QVERIFY((power.delays == QMap<int, std::chrono::seconds>{{3, 30s}}));
        QVERIFY((power.buttons
                 == QMap<int, ButtonMode>{{1, Momentary}, {2, Disabled}, {3, Timed}, {4, Toggle}}));
    }

    void opensVersion1Labels()
    {
        QCOMPARE(imported(*readFile(FIXTURES_DIR "/v1/labels.csv")),
                 "hall|input|1|\nhall|input|3|Bühne, \"links\"\nfoyer|output|6|=Bar\n"
                 "power|relay|2|Screen");
    }

    void readsAnyEncoding_data()
    {
        QTest::addColumn<QString>("form");
        for (const char *form :
             {"plain", "BOM", "CRLF", "CR", "LE BOM CRLF", "BE BOM", "LE", "BE", "1252 CRLF"})
            QTest::newRow(form) << form;
    }

    void readsAnyEncoding()
    {
        QFETCH(const QString, form);
        const QByteArray link = "// Saal\n{\"port\": \"sim\", \"devices\": [{\"id\": \"Bühne €\", "
                                "\"model\": \"K8090\"}]}\n";
        const Result<RackConfig> rack = parseRack(saved(rackText(link), form), "r.json");
        VERIFY_OK(rack);
        QCOMPARE(rack->devices().constFirst()->id, "Bühne €");
        const Result<Preset> preset = parsePreset(saved(presetText("Bühne €", "\n"), form), "p");
        VERIFY_OK(preset);
        QCOMPARE(preset->name, "Bühne €");
        const QMap<QString, QString> unmarked{
            {"LE", "UTF-16LE"}, {"BE", "UTF-16BE"}, {"1252 CRLF", "windows-1252"}};
        const QByteArray csv = saved("device,kind,number,label\nhall,input,8,Bühne €\n", form);
        QCOMPARE(imported(csv, unmarked.value(form)), "hall|input|8|Bühne €");
        QCOMPARE(imported(csv).contains("--encoding"), unmarked.contains(form));
    }

    void guessesNoCodePage()
    {
        const QByteArray csv = "device,kind,number,label\nhall,input,8,G\xB3o\x9Cnik";
        VERIFY_HAS(imported(csv), "l.csv, line 2: this is not UTF-8 text");
        QCOMPARE(imported(csv, "Windows-1250"), "hall|input|8|Głośnik");
        VERIFY_HAS(imported(csv, "Polish"), R"("Polish" is not an encoding)");
    }

    void aFileWithNoHeaderMayNameEachKind()
    {
        QCOMPARE(imported("Labels\nInput, 12, Lectern\n\"Output\",2,\"A, b\"\n"),
                 "cameras|input|12|Lectern\ncameras|output|2|A, b");
        VERIFY_HAS(imported("Inptu, 1, A\nInput, 12, B\n"), R"(line 1: "Inptu" is not a kind)");
        VERIFY_HAS(imported("Input, 12, A, b\n"), "more cells");
    }

    void aLabelsLineEndsAreNoChange()
    {
        RackConfig rack = storedRack();
        rack.device("hall")->setLabel(LabelKind::Input, 1, "a\rb\r\nc\r\r\n");
        QCOMPARE(parseLabels(labelsToCsv(rack.devices()).toUtf8(), "l.csv", rack)->size(), 0);
    }

    void readsSpreadsheets_data()
    {
        QTest::addColumn<QByteArray>("csv");
        for (const char *csv : {
                 "device;kind;number;label\nhall;input;8;A, b",
                 "device\tkind\tnumber\tlabel\nhall\tinput\t8\tA, b\n",
                 "sep=|\ndevice|kind|number|label\nhall|input|8|A, b\n",
                 "\"sep=;\"\ndevice;kind;number;label\nhall;input;8,0;A, b\n",
                 "Labels; 19\" rack,,,\n\ndevice,kind,number,label\nhall,input,8,\"A, b\"\n",
                 "Label;NUMBER;Device;Kind\nA, b;08;HALL;Input\n",
                 "row;device;kind;number;label;note;\n1;hall;input;8.0;A, b;new;\n",
                 "device;kind;number;label\n\n;;;\nhall;input;8;A, b\n ; ; ; \n\n",
                 " device , kind , number , label \n Main hall , inputs , 8 , \"A, b\" \n",
                 "device;kind;number;label\nhall;input;8;A, b\nhall;input;8;A, b\n",
             })
            QTest::newRow(QByteArray(csv).simplified()) << QByteArray(csv);
    }

    void readsSpreadsheets()
    {
        QFETCH(const QByteArray, csv);
        QCOMPARE(imported(csv), "hall|input|8|A, b");
    }

    void namesTheBadRow_data()
    {
        QTest::addColumn<QByteArray>("row");
        QTest::addColumn<QString>("cause");
        for (const auto &[row, cause] : QList<std::pair<QByteArray, QString>>{
                 {"hal,input,1,A", "no device \"hal\". Choose from: hall, foyer"},
                 {"hall,button,1,A", "Choose from: input, output, relay"},
                 {"hall,relay,1,A", "which has no relay"},
                 {"foyer,input,7,A", "from 1 to 6"},
                 {"hall,input,0,A", "from 1 to 8"},
                 {"hall,input,1.5,A", "no input \"1.5\""},
                 {"hall,input,1,A, b", "more cells than the header"},
                 {"hall,input,1", "ends before its \"label\""},
                 {"hall,input,1,\"A", "opened and not closed"},
                 {"hall,input,5,B", "another label on line 2"},
                 {"hall,input,1,\xFC", "not UTF-8 text"}})
            QTest::newRow(row.toPercentEncoding(", ")) << row << cause;
    }

    void namesTheBadRow()
    {
        QFETCH(const QByteArray, row);
        QFETCH(const QString, cause);
        const QString error = imported("device,kind,number,label\nhall,input,5,é\n" + row);
        VERIFY_HAS(error, "l.csv, line 3: ");
        VERIFY_HAS(error, cause);
    }

    void refusesWhatIsNoTable()
    {
        VERIFY_HAS(imported("hall,input,1,A\n"), "no header was found");
        VERIFY_HAS(imported("device,kind,number,label,Label\n"), "two columns named \"label\"");
        VERIFY_HAS(imported(QByteArray("\xFF\xFE"
                                       "d\0e",
                                       5)),
                   "not UTF-16LE text");
        VERIFY_HAS(imported(QByteArray("GIF8\0\0", 6)), "not UTF-8 text");
    }

    void exportsLabelsInert_data()
    {
        QTest::addColumn<QString>("label");
        QTest::addColumn<QString>("cell");
        for (const auto &[label, cell] :
             QList<std::pair<QString, QString>>{{"=SUM(A1)", "'=SUM(A1)"},
                                                {"+6 dB", "'+6 dB"},
                                                {"-", "'-"},
                                                {"@home", "'@home"},
                                                {"\t=1", "\"'\t=1\""},
                                                {"'=1", "''=1"},
                                                {"'tis", "'tis"},
                                                {"a;=1", "\"a;=1\""},
                                                {"a ", "\"'a \""},
                                                {"two\n\"lines\"", "\"two\n\"\"lines\"\"\""},
                                                {"<b>&舞台 במה", "<b>&舞台 במה"}})
            QTest::newRow(label.toUtf8().toPercentEncoding()) << label << cell;
    }

    void exportsLabelsInert()
    {
        QFETCH(const QString, label);
        QFETCH(const QString, cell);
        RackConfig rack = storedRack();
        rack.device("foyer")->setLabel(LabelKind::Input, 1, label);
        const QString csv = labelsToCsv(rack.devices());
        VERIFY_HAS(csv, "\nfoyer,input,1," + cell + "\nfoyer,input,2,\n");
        const Scratch files;
        VERIFY_OK(writeLabelFile(files.path("l.csv"), csv));
        QVERIFY(files.read("l.csv").startsWith("\xEF\xBB\xBF"));
        QCOMPARE(imported(files.read("l.csv")), "foyer|input|1|" + label);
    }

    void readsLooseJson()
    {
        const QByteArray clean = presetText("P", R"("a": {"routes": {"1": 3, "2": "off"}},
            "b": {"relays": {"1": "on", "2": {"timer": 90}}, "buttons": {"1": "timed"}})");
        Result<Preset> loose = parsePreset(R"(# mine
            {"Format": "Rackpanel-Preset", "VERSION": "1", "name": "P", /* a, "b" */ "devices": {
              "a": {"Routes": {"01": "3", "2.0": "OFF", "3": NULL,},}, // spare
              "b": {"relays": {"1": True, "2": {"Timer": "1:30"}}, "buttons": {"1": " Timed"}},
            },})",
                                           "p.json");
        VERIFY_OK(loose);
        QCOMPARE(remarks(loose), "");
        Preset bare{.name = loose->name, .parts = loose->parts};
        for (PresetPart &part : bare.parts)
            part.origin = Json::object();
        QCOMPARE(toBytes(bare), toBytes(*parsePreset(clean, "p.json")));

        const Result<RackConfig> rack =
            parseRack(rackText(R"({"Port": "SIM", "poll_ms": "0", "devices": [
                {"ID": "a", "model": "vs 606", "machine": "02", "locked": ["6",]},]},)",
                               R"("videohub": {"enabled": "False"})"),
                      "r.json");
        VERIFY_OK(rack);
        QCOMPARE(rack->device("a")->modelText(), "VS-606, machine 2");
        QCOMPARE(toText(rack->device("a")->locked), "6");
        QVERIFY(!rack->videohub.enabled);
    }

    void namesTheFault_data()
    {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QString>("cause");
        const auto row = [](const QByteArray &text, const char *cause) {
            QTest::newRow(cause) << '\n' + text << cause;
        };
        const auto part = [&](const QByteArray &text, const char *cause) {
            row(presetText("P", "\"a\": {" + text + '}'), cause);
        };
        const auto devices = [&](const QByteArray &text, const char *cause) {
            row(rackText(R"({"port": "sim", "devices": [)" + text + "]}"), cause);
        };
        const QByteArray one = R"({"id": "a", "model": "VS-606"})";
        part(R"("routes": {"1": 1, "1": 2})", "the key \"1\" is given twice");
        part(R"("routes": {}, "Routes": {})", "the key \"Routes\" is given twice");
        part(R"("routes": {"1": 1, "01": 2})", "output 1 is given twice");
        part(R"("routes": {"1": 0})", "counted from 1");
        part(R"("routes": [3, 4])", "must be an object");
        part(R"("routes": {"1": 1 "2": 2})", "expected a comma");
        part(R"(“routes”: {})", "straight double quotes");
        part(R"("relays": {"9": "on"})", "from 1 to 8");
        part(R"("relays": {"1": 1})", "relay 1 must be \"on\"");
        part(R"("relays": {"1": {"timer": 65536}})", "from 0.1s to 18h 12m 15s");
        part(R"("delays": {"1": "1.000"})", "not \"1.000\"");
        part(R"("buttons": {"1": "latch"})", "not a button mode");
        part(R"("x": "C:\dir")", "backslash");
        part("\"x\": " + QByteArray(40, '['), "nested 32 deep");
        row(presetText("P").chopped(1), "ends too early");
        row(presetText("P").replace("1,", "5, \"new\": 1,"), "format version 5");
        row(rackText("").replace("1,", "7,"), "format version 7");
        row(rackText("").replace("links", "lniks"), "Is \"lniks\" a slip");
        // moc takes two slashes in a raw string for a comment.
        row(rackText(R"({"devices": [], "port": )" + QByteArray("\"tcp://a\"}")), "HOST:PORT");
        row(rackText(R"({"port": "a", "devices": []}, {"port": "a", "devices": []})"), "one link");
        row(rackText(R"({"port": "a", "timeout_ms": 0, "devices": []})"), "from 1 to 60000");
        devices(R"({"id": "a", "model": "VS-909"})", "The models are VS-808");
        devices(R"({"id": "a", "model": "VS-606", "machine": 9})", "machine number of a VS-606");
        devices(R"({"id": "a", "model": "VS-606", "locked": [7]})", "a locked output");
        devices(one + R"(, {"id": "A", "model": "VS-808", "machine": 2})", "is used on line 2");
        devices(one + R"(, {"id": "b", "model": "VS-808"})", "needs its own number");
        devices(one + R"(, {"id": "b", "model": "K8090"})", "one line carries one protocol");
    }

    void namesTheFault()
    {
        QFETCH(const QByteArray, text);
        QFETCH(const QString, cause);
        const QString error = remarksOnFile(text);
        VERIFY_HAS(error, "f.json, line 2");
        VERIFY_HAS(error, cause);
    }

    void refusesBeyondTheLimits()
    {
        QByteArray links;
        for (int count = 1; count <= 1024; ++count)
            links += R"({"port": "sim", "devices": [{"model": "K8090", "id": )"
                     + QByteArray::number(count) + "}]},";
        VERIFY_OK(parseRack(rackText(links), "r.json"));
        links += R"({"port": "sim", "devices": [{"model": "K8090", "id": "more"}]})";
        VERIFY_HAS(parseRack(rackText(links), "r.json").error().text, "1024 devices at most");

        const Scratch files;
        VERIFY_OK(readFile(files.write("big", QByteArray(8 << 20, ' '))));
        QVERIFY(QFile::resize(files.path("big"), (8 << 20) + 1));
        VERIFY_HAS(readFile(files.path("big")).error().text, "8 MiB at most");
        VERIFY_HAS(readFileOrPipe("/dev/zero").error().text, "8 MiB at most");
    }
};

RACKPANEL_SUITE(FileFormsTest)

} // namespace rackpanel::test

#include "file_forms_test.moc"
