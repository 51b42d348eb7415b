#include "core/base/text.h"
#include "core/protocol/framer.h"
#include "tests/support/suite.h"
#include "tests/support/test_models.h"

namespace rackpanel::test {

class LaterCodecsTest : public QObject
{
    Q_OBJECT

    using Kind = SwitcherMessage::Kind;

    /// What the bytes tell the host: "video 3>2", "refused 2", "-" for nothing of use.
    static QString told(const SwitcherCodec &codec, const QByteArray &bytes)
    {
        QStringList words;
        for (const Framer::Piece &piece : Framer(codec).feed(bytes)) {
            for (const SwitcherMessage &message :
                 piece.envelope ? codec.decodeAll(piece.bytes) : QList<SwitcherMessage>())
                words << wordsFor(message);
        }
        return words.join("; ");
    }

    static QString wordsFor(const SwitcherMessage &message)
    {
        const QString level = !message.level                  ? "both "
                              : message.level == Level::Audio ? "audio "
                                                              : "video ";
        const QString input = message.input == ambiguousInput ? "?" : num(message.input);
        const QStringList reasons{"", " unknown", " range", " busy", " login"};
        switch (message.sender == Sender::Host ? Kind::Other : message.kind) {
        case Kind::Route:
            return level + input + '>' + num(message.output);
        case Kind::RouteAll:
            return level + input + ">all";
        case Kind::Status:
            return level + "status " + input;
        case Kind::Refused:
            return "refused" + reasons.at(static_cast<int>(message.reason));
        case Kind::Signal:
            return "signal " + input + (message.hasSignal ? " on" : " off");
        case Kind::Name:
            return "name " + message.text;
        case Kind::Size:
            return "size " + input + 'x' + num(message.output);
        case Kind::Done:
            return "done";
        case Kind::RoutesChanged:
            return "changed";
        default:
            return "-";
        }
    }

private slots:
    void protocol2000Encodes()
    {
        const auto frame = [](const SwitcherMessage &message) {
            return hex(protocol2000Codec().encode(message));
        };
        QCOMPARE(frame({.output = 3, .input = 4}), "01 84 83 81");
        QCOMPARE(frame({.machine = 16, .output = 64, .input = 64}), "01 C0 C0 90");
        QCOMPARE(frame({.output = 2, .input = offInput, .level = Level::Audio}), "02 80 82 81");
        QCOMPARE(frame({.kind = Kind::RouteAll, .machine = 2, .input = 5}), "01 85 80 82");
        QCOMPARE(frame({.kind = Kind::QueryRoute, .output = 3}), "05 80 83 81");
        QCOMPARE(frame({.kind = Kind::QueryRoute, .output = 3, .level = Level::Audio}),
                 "06 80 83 81");
        QCOMPARE(frame({.kind = Kind::QuerySignal, .input = 2}), "0F 82 81 81");
        QCOMPARE(frame({.kind = Kind::QueryName}), "3D 81 80 81");
        QCOMPARE(frame({.kind = Kind::QueryOutputs}), "3E 82 81 81");
        QCOMPARE(hex(protocol2000Codec().handshake(2)), "05 A0 81 82");
    }

    void protocol2000Decodes_data()
    {
        QTest::addColumn<QString>("meaning");
        for (const auto &[bytes, meaning] :
             QList<std::pair<const char *, QString>>{{"41 84 83 81", "video 4>3"},
                                                     {"41 84 83 E1", "video 4>3"},
                                                     {"42 82 80 81", "audio 2>all"},
                                                     {"45 80 80 81", "video status 0"},
                                                     {"46 80 87 81", "audio status 7"},
                                                     {"45 A0 83 81", "-"},
                                                     {"50 80 81 81", "refused unknown"},
                                                     {"50 83 82 81", "refused range"},
                                                     {"50 80 83 81", "refused busy"},
                                                     {"50 82 84 81", "signal 2 off"},
                                                     {"50 82 85 81", "signal 2 on"},
                                                     {"4F 83 81 81", "signal 3 on"},
                                                     {"7D 80 AC 81", "name 44"},
                                                     {"7D 96 90 81", "name 2216"},
                                                     {"7D D9 C3 81", "name YC"},
                                                     {"7E 82 90 81", "size 0x16"},
                                                     {"40 80 80 81", "changed"},
                                                     {"44 82 80 81", "changed"},
                                                     {"01 84 83 81", "-"},
                                                     {"41 84 83 80", ""},
                                                     {"41 84 41 82 81 81", "video 2>1"}})
            QTest::newRow(bytes) << meaning;
    }

    void protocol2000Decodes()
    {
        QTEST(told(protocol2000Codec(), QByteArray::fromHex(QTest::currentDataTag())), "meaning");
    }

    void protocol3000Encodes()
    {
        const auto frame = [](const char *model, const SwitcherMessage &message) {
            return modelOf(model).switcherCodec().encode(message);
        };
        QCOMPARE(frame("VS-88H2A", {.output = 2, .input = 3}), "#VID 3>2\r");
        QCOMPARE(frame("VS-88H2A", {.output = 2, .level = Level::Audio}), "#AUD 0>2\r");
        QCOMPARE(frame("VS-88H2A", {.kind = Kind::RouteAll, .input = 3}), "#VID 3>*\r");
        QCOMPARE(frame("VS-88H2A", {.kind = Kind::QueryRoute, .output = 2}), "#VID? 2\r");
        QCOMPARE(frame("VS-42UHD", {.output = 2, .input = 3}), "#ROUTE 1,2,3\r");
        QCOMPARE(frame("VS-42UHD", {.output = 2, .input = offInput}), "");
        QCOMPARE(frame("VS-411XS", {.kind = Kind::QueryRoute, .output = 1, .level = Level::Audio}),
                 "#ROUTE? 2,1\r");
        QCOMPARE(frame("VSM-4x4A", {.output = 2, .input = offInput}), "#ROUTE 1,2,5\r");
        QCOMPARE(frame("VP-440", {.output = 1, .input = 1}), "#ROUTE 12,1,0\r");
        QCOMPARE(frame("VP-440", {.output = 1, .input = offInput}), "");

        const SwitcherCodec &vid = modelOf("VS-88H2A").switcherCodec();
        QCOMPARE(vid.encodeRoutes({{.output = 2, .input = 3}, {.output = 4, .input = 1}}),
                 "#VID 3>2,1>4\r");
        const QList<SwitcherMessage> most(vid.traits().routesPerFrame, {.output = 64, .input = 64});
        QVERIFY(vid.encodeRoutes(most).size() <= 64);
    }

    void protocol3000Decodes_data()
    {
        QTest::addColumn<QString>("model");
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("meaning");
        const auto row = [](const QByteArray &line, const char *meaning,
                            const char *model = "VS-88H2A") {
            QTest::addRow("%s %s", model, line.toPercentEncoding(" ~@>,").left(40).data())
                << model << line + "\r\n"
                << meaning;
        };
        row("~01@ OK ", "done");
        row("~OK", "done");
        row("~01@ok", "done");
        row("~01@VID 3>2", "video 3>2");
        row("~AV 3>7 OK", "both 3>7");
        row("~01@aud? 0>2", "audio 0>2");
        row("~01@VID 2>1 ,2>2 ,12>3", "video 2>1; video 2>2; video 12>3");
        row("~01@VID 3>*", "video 3>all");
        row("~01@ROUTE 1,1,2", "video 2>1");
        row("~01@ROUTE 12,1,4 OK", "both 5>1", "VP-440");
        row("~01@ROUTE 12,1,0", "both 1>1", "VP-440");
        row("~01@ROUTE 1,2,5", "video 0>2", "VSM-4x4A");
        row("~01@ROUTE 1,2,0", "video ?>2", "Protocol 3000,size=4x4,dialect=route");
        row("~01@ROUTE 5,1,2", "-");
        row("~01@ROUTE 1,1,1,1,1,1,1,1", "-");
        row("~01@AV 3>1 ERR 002", "refused unknown");
        row("~01@ROUTE 1,1,2 err 003", "refused range");
        row("~01@ROUTE 1 ERR 031", "refused");
        row("~01@ERR004", "refused login");
        row("~01@AV 3>1 ER", "-");
        row("~01@VID 3>2,1>", "-");
        row("~01@SIGNAL 2, 1", "signal 2 on");
        row("~01@MODEL SWT3-41-H", "name SWT3-41-H");
        row("~01@INFO-IO? IN 8,OUT 4", "size 8x4");
        row("~01@INFO-IO: IN 11, OUT 9", "size 11x9");
        row("~01@PRST-RCL 3", "changed");
        row("Welcome to Kramer: VID 3>2", "");
        row("@VID 3>2", "");
        row("#VID 3>2", "-");
        row("~01@VID 1>1~01@VID 3>2", "video 3>2");
        row("~01@VID 1\x81>2", "");
        row("~01@VID 1>1" + QByteArray(",1>1").repeated(1000) + "\r\n~01@VID 3>2", "video 3>2");
    }

    void protocol3000Decodes()
    {
        QFETCH(const QString, model);
        QFETCH(const QByteArray, bytes);
        QTEST(told(modelOf(model).switcherCodec(), bytes), "meaning");
    }

    void anEndlessLineIsNotKept()
    {
        Framer framer(*modelOf("VS-88H2A").codec);
        framer.feed("~01@VID ");
        for (int round = 0; round < 100; ++round)
            framer.feed(QByteArray(100, '1'));
        QCOMPARE(framer.unfinishedSize(), 0);
    }
};

RACKPANEL_SUITE(LaterCodecsTest)

} // namespace rackpanel::test

#include "later_codecs_test.moc"
