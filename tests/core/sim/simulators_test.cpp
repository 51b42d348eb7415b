#include "core/base/text.h"
#include "core/sim/simulated_cable.h"
#include "core/sim/simulated_card.h"
#include "core/sim/simulated_line.h"
#include "core/sim/simulated_switcher.h"
#include "tests/support/manual_clock.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class SimulatorsTest : public QObject
{
    Q_OBJECT

    template <typename Unit>
    struct Bench
    {
        explicit Bench(const QString &name, int machine = 1)
            : model(**findModel(name)),
              line(model.format(), clock),
              unit(dynamic_cast<Unit &>(line.add(model, machine)))
        {
            QObject::connect(&line, &Transport::received, &line,
                             [this](const QByteArray &bytes) { heard += bytes; });
        }

        QString listen(Duration span = 120ms)
        {
            clock.advance(span);
            return hex(std::exchange(heard, {}));
        }
        QString ask(const QByteArray &frame, Duration span = 120ms)
        {
            line.write(QByteArray::fromHex(frame));
            return listen(span);
        }

        ManualClock clock;
        const Model &model;
        SimulatedLine line;
        Unit &unit;
        QByteArray heard;
    };
    using Switcher = Bench<SimulatedSwitcher>;
    using Card = Bench<SimulatedCard>;

private slots:
    void vs808AndVs606ShareALine()
    {
        Switcher bench("VS-808", 2);
        bench.line.add(**findModel("VS-606"), 1);
        QCOMPARE(bench.ask("01 85 88"), "41 85 88");
        QCOMPARE(bench.ask("01 8A 85"), "41 85 88");
        QCOMPARE(bench.ask("01 89 80"), "41 89 80");
        QCOMPARE(bench.ask("01 8A 88"), "41 88 80");
        QCOMPARE(bench.ask("00 8B 80"), "40 80 88");
        QCOMPARE(bench.ask("85 00 00 8A 86"), "40 86 86");
        for (const char *frame : {"00 8A 87", "00 81 87", "02 81 81", "01 A0 00 A0"})
            QCOMPARE(bench.ask(frame), "");
        bench.unit.press(3, 1);
        QCOMPARE(bench.listen(), "");
        QCOMPARE(bench.ask("01 8A 81"), "41 81 83");
    }

    void vs1202()
    {
        Switcher bench("VS-1202N", 6);
        QCOMPARE(bench.ask("05 90"), "3D A2");
        QCOMPARE(bench.ask("05 99"), "3D A2");
        QCOMPARE(bench.ask("05 A1"), "3D 99 3D 90");
        QCOMPARE(bench.ask("05 9B"), "3D A3");
        QCOMPARE(bench.ask("00 A1"), "");
        bench.unit.quirks().refusesOff = true;
        QCOMPARE(bench.ask("05 9A"), "3D A3");
        QCOMPARE(bench.unit.route(2), 8);
        bench.unit.press(5, 1);
        QCOMPARE(bench.listen(), "3D 89");
    }

    void bc2081()
    {
        Switcher bench("BC-2081S", 16);
        QCOMPARE(bench.ask("0F 87"), "4F 87");
        QCOMPARE(bench.ask("0F A0"), "4F 87");
        QCOMPARE(bench.ask("0F 90"), "4F 90");
        QCOMPARE(bench.ask("0F B0"), "4F BC");
        bench.unit.press(2, 1);
        QCOMPARE(bench.listen(), "4F 81");
        bench.unit.quirks().announcesPresses = false;
        bench.unit.press(4, 1);
        QCOMPARE(bench.listen(), "");
    }

    void otherProtocolsQueriesSwitchABc2081()
    {
        Switcher bench("BC-2081S");
        bench.ask("00 8A 81");
        QCOMPARE(bench.unit.route(1), 3);
        bench.unit.quirks().ignoresBit3 = false;
        bench.ask("00 8B 80");
        QCOMPARE(bench.unit.route(1), 3);
        bench.line.write(heardAtBaud(QByteArray::fromHex("00 A1"), 1200, 9600));
        bench.listen();
        QCOMPARE(bench.unit.route(1), 1);
    }

    void answersAtTheSpeedOfTheWire()
    {
        Switcher bench("VS-808");
        QCOMPARE(bench.ask("00 81 82", 6249us), "40 81");
        QCOMPARE(bench.listen(1us), "82");
    }

    void aPulledCableCarriesNothing()
    {
        Switcher bench("BC-2081S");
        bench.unit.setPlugged(false);
        bench.unit.press(2, 1);
        QCOMPARE(bench.ask("00 87"), "");
        bench.unit.setPlugged(true);
        QCOMPARE(bench.ask("00 A0"), "40 81");
    }

    void cardAnswersOnlyChanges()
    {
        Card bench("K8090");
        QCOMPARE(bench.ask("04 11 01 00 00 EA 0F"), "04 51 00 01 00 AA 0F");
        QCOMPARE(bench.ask("04 11 01 00 00 EA 0F"), "");
        QCOMPARE(bench.ask("04 18 00 00 00 E4 0F"), "04 51 01 01 00 A9 0F");
        QCOMPARE(bench.ask("04 14 01 00 00 E7 0F"), "04 51 01 00 00 AA 0F");
        QCOMPARE(bench.ask("04 12 01 00 00 E9 0F"), "");
        QCOMPARE(bench.ask("04 11 01 00 00 EB 0F"), "");
        QCOMPARE(bench.ask("04 71 00 00 00 8B 0F"), "04 71 00 10 06 75 0F");
    }

    void cardLosesCommandsThatComeCloseTogether()
    {
        Card bench("K8090");
        QCOMPARE(bench.ask("04 11 01 00 00 EA 0F 04 11 02 00 00 E9 0F"), "");
        bench.ask("04 12 01 00 00 E9 0F", 20ms);
        QCOMPARE(bench.ask("04 11 01 00 00 EA 0F"), "");
        bench.ask("04 66 00 00 00 96 0F", 60ms);
        QCOMPARE(bench.ask("04 11 01 00 00 EA 0F"), "");
        QCOMPARE(bench.unit.lostCommands(), 4);
        bench.ask("04 12 01 00 00 E9 0F", 50ms);
        QCOMPARE(bench.ask("04 11 01 00 00 EA 0F"), "04 51 00 01 00 AA 0F");
    }

    void cardSendsEachPacketWhole()
    {
        Card bench("K8090");
        QList<qsizetype> reads;
        connect(&bench.line, &Transport::received,
                [&reads](const QByteArray &bytes) { reads << bytes.size(); });
        bench.ask("04 44 07 00 00 B1 0F");
        QCOMPARE(reads, (QList<qsizetype>{7, 7, 7}));
    }

    void cardStoresDelaysThatAre20msApart()
    {
        Card bench("K8090");
        bench.ask("04 42 01 00 0A AF 0F", 20ms);
        bench.ask("04 42 02 00 0B AD 0F", 20ms);
        QCOMPARE(bench.ask("04 44 03 00 00 B5 0F"), "04 44 01 00 0A AD 0F 04 44 02 00 0B AB 0F");
    }

    void cardReportsTimersThatEndTogetherOnce()
    {
        Card bench("K8090");
        bench.ask("04 41 01 00 01 B9 0F", 50ms);
        bench.ask("04 41 02 00 01 B8 0F", 300ms);
        bench.ask("04 41 04 00 01 B6 0F", 50ms);
        QCOMPARE(bench.listen(2s), "04 51 07 04 04 9C 0F 04 51 04 00 00 A7 0F");
    }

    void cardTimerOutlivesOn()
    {
        Card bench("K8090");
        QCOMPARE(bench.ask("04 41 10 00 0A A1 0F", 3100ms), "04 51 00 10 10 8B 0F");
        QCOMPARE(bench.ask("04 44 10 00 00 A8 0F"), "04 44 10 00 05 A3 0F");
        QCOMPARE(bench.ask("04 44 10 01 00 A7 0F"), "04 44 10 00 07 A1 0F");
        QCOMPARE(bench.ask("04 11 10 00 00 DB 0F", 6s), "");
        QCOMPARE(bench.listen(1s), "04 51 10 00 00 9B 0F");
    }

    void cardStoresAndResets()
    {
        Card bench("K8090");
        QCOMPARE(bench.ask("04 42 01 00 0A AF 0F"), "");
        QCOMPARE(bench.ask("04 44 03 00 00 B5 0F"), "04 44 01 00 0A AD 0F 04 44 02 00 05 B1 0F");
        QCOMPARE(bench.ask("04 21 01 03 07 D0 0F"), "");
        QCOMPARE(bench.ask("04 22 00 00 00 DA 0F"), "04 22 01 02 04 D3 0F");
        bench.ask("04 11 01 00 00 EA 0F");
        QCOMPARE(bench.ask("04 66 00 00 00 96 0F"), "04 51 01 00 00 AA 0F");
        QCOMPARE(bench.ask("04 22 00 00 00 DA 0F"), "04 22 00 FF 00 DB 0F");
        QCOMPARE(bench.unit.delay(1), 5s);
        QCOMPARE(bench.unit.eepromWrites(), 3);
    }

    void cardButtons()
    {
        Card bench("K8090");
        bench.ask("04 21 01 02 04 D4 0F");
        bench.unit.setButton(1, true);
        QCOMPARE(bench.listen(), "04 50 01 01 00 AA 0F 04 51 00 01 00 AA 0F");
        bench.unit.setButton(1, false);
        QCOMPARE(bench.listen(), "04 50 00 00 01 AB 0F 04 51 01 00 00 AA 0F");
        for (const int button : {2, 3, 4}) {
            bench.unit.setButton(button, true);
            bench.unit.setButton(button, false);
        }
        QCOMPARE(toText(bench.unit.relaysOn()), "2, 3");
        QCOMPARE(toText(bench.unit.runningTimers()), "3");
        bench.listen();

        bench.unit.setJumper(true);
        bench.unit.setButton(1, true);
        QCOMPARE(bench.listen(), "04 50 01 01 00 AA 0F");
        QCOMPARE(bench.ask("04 70 00 00 00 8C 0F"), "04 70 00 01 00 8B 0F");
    }
};

RACKPANEL_SUITE(SimulatorsTest)

} // namespace rackpanel::test

#include "simulators_test.moc"
