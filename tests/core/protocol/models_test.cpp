#include "core/protocol/channel_set.h"
#include "core/protocol/models.h"
#include "tests/support/suite.h"
#include "tests/support/test_models.h"

namespace rackpanel::test {

class ModelsTest : public QObject
{
    Q_OBJECT

    /// As the manuals print them, from switch 8 down to 1, with 1 for ON.
    static QString dipTable(const QString &name)
    {
        QStringList rows;
        for (int machine = 1; machine <= 8; ++machine) {
            QString row;
            for (const DipPosition position : (*findModel(name))->dipSwitches(machine))
                row.prepend(QString("01-").at(static_cast<int>(position)));
            rows << row;
        }
        return rows.join(' ');
    }

private slots:
    void table()
    {
        QStringList rows;
        for (const Model &model : firstModels())
            rows << QString::asprintf("%s %dx%d+%d %d baud, %d machines", qPrintable(model.name),
                                      model.inputs, model.outputs, model.relays,
                                      model.format().baud, model.format().machines);
        QCOMPARE(rows, QStringList({"VS-808 8x8+0 9600 baud, 8 machines",
                                    "VS-606 6x6+0 9600 baud, 8 machines",
                                    "VS-1202N 12x2+0 1200 baud, 8 machines",
                                    "BC-2081S 8x1+0 9600 baud, 16 machines",
                                    "K8090 0x0+8 19200 baud, 1 machines"}));
        QCOMPARE(vs808Codec().format().wireTime(6).count(), 6250);
    }

    void findsByAnySpelling()
    {
        QCOMPARE((*findModel("vs 808"))->name, "VS-808");
        QCOMPARE((*findModel("bc\u20112081s"))->name, "BC-2081S");
        QCOMPARE((*findModel("vm8090"))->name, "K8090");
        QVERIFY(!findModel(""));
        QVERIFY(findModel("VS-909").error().text.contains("VS-808, VS-606"));
    }

    void dipSwitches()
    {
        const QString vs808 =
            "11111111 00111110 00111101 00111100 00111011 00111010 00111001 00111000";
        QCOMPARE(dipTable("VS-808"), vs808);
        QCOMPARE(dipTable("VS-606"), vs808);
        QCOMPARE(dipTable("VS-1202N"),
                 "111--111 000--110 000--101 000--100 000--011 000--010 000--001 000--000");
        QVERIFY(!(*findModel("BC-2081S"))->dipSwitches);
    }
};

RACKPANEL_SUITE(ModelsTest)

} // namespace rackpanel::test

#include "models_test.moc"
