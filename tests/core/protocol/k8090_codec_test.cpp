#include "core/base/clock.h"
#include "core/base/text.h"
#include "core/protocol/k8090_codec.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class K8090CodecTest : public QObject
{
    Q_OBJECT

    using Command = k8090::Command;
    using Packet = k8090::Packet;

    static void verify(const Packet &packet, const QByteArray &frame, Sender sender,
                       const QString &meaning)
    {
        const QByteArray bytes = QByteArray::fromHex(frame);
        QCOMPARE(hex(k8090::encode(packet)), frame);
        QVERIFY2(k8090::decode(bytes) == packet, frame);
        QCOMPARE(k8090::codec().describe(bytes, sender), meaning);
    }

private slots:
    void commands()
    {
        using enum ButtonMode;
        const Sender host = Sender::Host;
        verify(Packet::of(Command::On, {1}), "04 11 01 00 00 EA 0F", host, "switch on relay 1");
        verify(Packet::of(Command::Off, {1, 8}), "04 12 81 00 00 69 0F", host,
               "switch off relay 1, 8");
        verify(Packet::of(Command::Toggle, {3}), "04 14 04 00 00 E4 0F", host, "toggle relay 3");
        verify({Command::QueryRelays}, "04 18 00 00 00 E4 0F", host, "relay status?");
        verify(Packet::ofModes(Command::SetButtonModes, {Momentary, Toggle, Timed, Disabled,
                                                         Disabled, Disabled, Disabled, Timed}),
               "04 21 01 02 84 54 0F", host, "store modes: momentary 1; toggle 2; timed 3, 8");
        verify({Command::ButtonModes}, "04 22 00 00 00 DA 0F", host, "button modes?");
        verify(Packet::ofTime(Command::StartTimer, {1}, 0s), "04 41 01 00 00 BA 0F", host,
               "start timer 1 for its stored delay");
        verify(Packet::ofTime(Command::StartTimer, {1}, 300s), "04 41 01 01 2C 8D 0F", host,
               "start timer 1 for 5m");
        verify(Packet::ofTime(Command::SetDelay, {2}, 65535s), "04 42 02 FF FF BA 0F", host,
               "store a delay of 18h 12m 15s for relay 2");
        verify(Packet::delayQuery({5}, k8090::DelayKind::Stored), "04 44 10 00 00 A8 0F", host,
               "stored delay of relay 5?");
        verify(Packet::delayQuery({5}, k8090::DelayKind::Remaining), "04 44 10 01 00 A7 0F", host,
               "time left on relay 5?");
        verify({Command::FactoryReset}, "04 66 00 00 00 96 0F", host, "factory reset");
        verify({Command::Jumper}, "04 70 00 00 00 8C 0F", host, "jumper?");
        verify({Command::Firmware}, "04 71 00 00 00 8B 0F", host, "firmware?");
    }

    void answersAndEvents()
    {
        const Sender card = Sender::Device;
        verify({Command::RelayStatus, 0, 1, 0}, "04 51 00 01 00 AA 0F", card,
               "relays on 1; before none; timers none");
        verify({Command::ButtonEvent, 1, 1, 2}, "04 50 01 01 02 A8 0F", card,
               "buttons down 1; pressed 1; released 2");
        verify({Command::Delay, 0x10, 0, 5}, "04 44 10 00 05 A3 0F", card, "relay 5: 5s");
        verify({Command::ButtonModes, 1, 2, 4}, "04 22 01 02 04 D3 0F", card,
               "modes: momentary 1; toggle 2; timed 3");
        verify({Command::Jumper, 0, 1, 0}, "04 70 00 01 00 8B 0F", card, "jumper set");
        verify({Command::Firmware, 0, 16, 6}, "04 71 00 10 06 75 0F", card, "firmware 2016-W06");
    }

    void modesHaveAnOrderOfPrecedence()
    {
        using enum ButtonMode;
        const k8090::ButtonModes expected{Momentary, Toggle,   Timed,    Disabled,
                                          Disabled,  Disabled, Disabled, Disabled};
        QCOMPARE((Packet{Command::ButtonModes, 0x01, 0x03, 0x07}.modes()), expected);
        for (const ButtonMode mode : allButtonModes)
            QCOMPARE(parseButtonMode(keyword(mode).toUpper()), mode);
        QVERIFY(!parseButtonMode("sticky"));
    }

    void rejectsDamage()
    {
        const QByteArray good = QByteArray::fromHex("04 51 00 01 00 AA 0F");
        for (int bit = 0; bit < 56; ++bit) {
            QByteArray bad = good;
            bad[bit / 8] = static_cast<char>(bad.at(bit / 8) ^ 1 << bit % 8);
            QVERIFY(!k8090::decode(bad));
        }
        // The manual's formula taken literally, an unknown command, a short packet.
        for (const char *frame : {"04 11 01 00 00 EB 0F", "04 13 00 00 00 E9 0F", "04 51 00", ""})
            QVERIFY2(!k8090::decode(QByteArray::fromHex(frame)), frame);
    }
};

RACKPANEL_SUITE(K8090CodecTest)

} // namespace rackpanel::test

#include "k8090_codec_test.moc"
