#include "core/base/text.h"
#include "core/protocol/switcher_codec.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class SwitcherCodecTest : public QObject
{
    Q_OBJECT

    using Kind = SwitcherMessage::Kind;

    static void verify(const SwitcherCodec &codec, const QString &frame,
                       const SwitcherMessage &message)
    {
        if (message.sender == Sender::Host)
            QCOMPARE(hex(codec.encode(message)), frame);
        QVERIFY2(codec.decode(QByteArray::fromHex(frame.toLatin1())) == message, qPrintable(frame));
    }
    static QString describe(const SwitcherCodec &codec, const QByteArray &frame)
    {
        return codec.describe(QByteArray::fromHex(frame), Sender::Device);
    }

private slots:
    void vs808CodeTable()
    {
        // Rows are Off and inputs 1 to 8; columns are outputs 1 to 8 and all. The VS-606's table
        // is a part of it.
        const QStringList table{"008180 008280 008380 008480 008580 008680 008780 008880 008980",
                                "008181 008281 008381 008481 008581 008681 008781 008881 008981",
                                "008182 008282 008382 008482 008582 008682 008782 008882 008982",
                                "008183 008283 008383 008483 008583 008683 008783 008883 008983",
                                "008184 008284 008384 008484 008584 008684 008784 008884 008984",
                                "008185 008285 008385 008485 008585 008685 008785 008885 008985",
                                "008186 008286 008386 008486 008586 008686 008786 008886 008986",
                                "008187 008287 008387 008487 008587 008687 008787 008887 008987",
                                "008188 008288 008388 008488 008588 008688 008788 008888 008988"};
        for (int input = 0; input <= 8; ++input) {
            int output = 0;
            for (const QString &cell : table.at(input).split(' ')) {
                output = (output + 1) % 9;
                verify(vs808Codec(), hex(QByteArray::fromHex(cell.toLatin1())),
                       {.kind = output == 0 ? Kind::RouteAll : Kind::Route,
                        .output = output,
                        .input = input});
            }
        }
    }

    void vs808Frames()
    {
        const SwitcherCodec &codec = vs808Codec();
        verify(codec, "01 85 88", {.machine = 2, .output = 5, .input = 8});
        verify(codec, "41 85 88",
               {.sender = Sender::Device, .machine = 2, .output = 5, .input = 8});
        verify(codec, "40 89 83", {.kind = Kind::RouteAll, .sender = Sender::Device, .input = 3});
        verify(codec, "00 8A 83", {.kind = Kind::QueryRoute, .output = 3});
        verify(codec, "00 8B 80", {.kind = Kind::QueryType});
        verify(codec, "40 80 88", {.kind = Kind::Type, .sender = Sender::Device, .type = 0x88});
        verify(codec, "40 80 D8", {.kind = Kind::Type, .sender = Sender::Device, .type = 0xD8});
        QCOMPARE(describe(codec, "41 85 88"), "machine 2: input 8 to output 5");
        QCOMPARE(describe(codec, "00 89 80"), "machine 1: all outputs off");
    }

    void vs1202Frames()
    {
        const SwitcherCodec &codec = vs1202Codec();
        const QStringList values =
            QString("99 9A 81 82 83 84 85 86 87 88 89 8A 8B 8C 8D 8E 8F 90 91 92 93 94 95 96 97 98")
                .split(' ');
        for (int i = 0; i < values.size(); ++i) {
            verify(codec, "00 " + values.at(i), {.output = 1 + i % 2, .input = i / 2});
            verify(codec, "38 " + values.at(i),
                   {.sender = Sender::Device, .output = 1 + i % 2, .input = i / 2});
        }
        verify(codec, "00 89", {.output = 1, .input = 5});
        verify(codec, "05 90", {.machine = 6, .output = 2, .input = 8});
        verify(codec, "00 A1", {.kind = Kind::QueryRoute});
        verify(codec, "38 A2", {.kind = Kind::Done, .sender = Sender::Device});
        verify(codec, "3F A3", {.kind = Kind::Refused, .sender = Sender::Device, .machine = 8});
        QVERIFY(codec.encode({.kind = Kind::RouteAll, .input = 1}).isEmpty());
    }

    void bc2081Frames()
    {
        const SwitcherCodec &codec = bc2081Codec();
        int input = 0;
        for (const char *frame :
             {"00 90", "00 80", "00 81", "00 82", "00 83", "00 84", "00 85", "00 86", "00 87"})
            verify(codec, frame, {.output = 1, .input = input++});
        verify(codec, "0F 87", {.machine = 16, .output = 1, .input = 8});
        verify(codec, "4F 87", {.sender = Sender::Device, .machine = 16, .output = 1, .input = 8});
        verify(codec, "0F 90", {.machine = 16, .output = 1});
        verify(codec, "00 A0", {.kind = Kind::QueryRoute, .output = 1});
        verify(codec, "00 B0", {.kind = Kind::QueryType});
        verify(codec, "40 BC", {.kind = Kind::Type, .sender = Sender::Device, .type = 0x0C});
        QCOMPARE(describe(codec, "40 B4"), "machine 1: machine type 04");
        QCOMPARE(describe(codec, "40 95"), "machine 1: output 1 off");
    }

    void everyMachineNumber()
    {
        for (int machine = 1; machine <= 16; ++machine) {
            const QString digit = QString("0123456789ABCDEF").at(machine - 1);
            const SwitcherMessage command{.machine = machine, .output = 1, .input = 2};
            const SwitcherMessage reply{
                .sender = Sender::Device, .machine = machine, .output = 1, .input = 2};
            verify(bc2081Codec(), '0' + digit + " 81", command);
            verify(bc2081Codec(), '4' + digit + " 81", reply);
            if (machine > 8)
                continue;
            verify(vs808Codec(), '0' + digit + " 81 82", command);
            verify(vs808Codec(), '4' + digit + " 81 82", reply);
            verify(vs1202Codec(), '0' + digit + " 83", command);
            verify(vs1202Codec(), '3' + QString("89ABCDEF").at(machine - 1) + QString(" 83"),
                   reply);
        }
    }

    void rejectsWhatIsNoFrame()
    {
        for (const char *frame : {"", "40 81", "40 81 81 81", "48 81 81", "40 01 81", "C0 81 81",
                                  "40 81 89", "40 8A 81", "00 8A 80", "40 8C 81", "00 80 88"})
            QVERIFY2(!vs808Codec().decode(QByteArray::fromHex(frame)), frame);
        for (const char *frame : {"38 80", "38 9B", "38 A1", "00 A2", "38 C1", "30 81", "78 81"})
            QVERIFY2(!vs1202Codec().decode(QByteArray::fromHex(frame)), frame);
        for (const char *frame : {"40 88", "50 80", "60 80", "40 A0", "40 C0", "00 8A"})
            QVERIFY2(!bc2081Codec().decode(QByteArray::fromHex(frame)), frame);
    }
};

RACKPANEL_SUITE(SwitcherCodecTest)

} // namespace rackpanel::test

#include "switcher_codec_test.moc"
