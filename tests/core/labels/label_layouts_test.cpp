#include "core/base/encoding.h"
#include "core/labels/hub_text.h"
#include "core/labels/label_file.h"
#include "tests/support/preset_parts.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// Label files as other tools and people make them.
class LabelLayoutsTest : public QObject
{
    Q_OBJECT

    static RackConfig rackOf(const QStringList &models)
    {
        RackConfig rack;
        for (const QString &model : models)
            rack.links.append({.devices = {{.id = model, .model = *findModel(model)}}});
        return rack;
    }

    /// The changes in words, or the error.
    static QString imported(const QByteArray &bytes,
                            const QStringList &models = {"VS-808", "K8090"},
                            const QString &device = {})
    {
        const Result<QList<LabelChange>> changes =
            parseLabels(bytes, "l.csv", rackOf(models), device);
        QStringList lines;
        for (const LabelChange &change : changes ? *changes : QList<LabelChange>())
            lines << QStringList{change.device, keyword(change.kind),
                                 QString::number(change.number), change.to}
                         .join(' ');
        lines.sort();
        return changes ? lines.join(", ") : changes.error().text;
    }

private slots:
    void everyLayoutGivesTheSame_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        for (const char *text :
             {"kind,number,label\ninput,1,Desk PC\ninput,2,Stage cam\noutput,1,Projector\n",
              "Port,Type,Current_Label,New_Label,Notes\r\n1,INPUT,Input 1,Desk "
              "PC,\r\n2,INPUT,Stage cam,,keep\r\n1,OUTPUT,Output 1,Projector,\r\n",
              "NewName;OldName;Direction;No.\nDesk PC;x;in;1\n;Stage "
              "cam;Source;2\nProjector;;destination;1\n",
              "device,kind,number,label,New Label\nVS-808,input,1,x,Desk PC\nVS-808,input,2,Stage "
              "cam\nVS-808,output,1,Projector,\n",
              "Router,Type,Port,Current,New\nVS-808,in,1,x,Desk PC\nVS-808,in,2,Stage "
              "cam,\nVS-808,out,1,Projector,\n",
              "Output,Input,Number\nProjector,Desk PC,1\n,Stage cam,2\n",
              "Port\tType\tName\n1\tin\tDesk PC\n2\tin\tStage cam\n1\tout\tProjector\n",
              "Number,Input,Output\n1,Desk PC,Projector\n2,Stage cam\n12,,\n",
              "Our hall\n\n#,Sources,Destinations\n1,Desk PC,Projector\n2,Stage cam,\n",
              "Input,Name,,Output,Name\n2,Stage cam,,1,Projector\n1,Desk PC,,,\n",
              "Input #,Input Label,Output #,Output Label\n2,Stage cam,1,Projector\n1,Desk PC,,\n",
              "No,Input,New input,Output,New output\n1,x,Desk PC,Projector,\n2,Stage cam,,,\n",
              "Number,Input\n1,Desk PC\n2,Stage cam\n\nNumber,Output,Input Source\n1,Projector,2\n",
              "Inputs,\nNumber,Name\n1,Desk PC\n2,Stage cam\n,\nOUTPUT "
              "LABELS,\nNumber,Name\n1,Projector\n",
              "Input,Label\n1,Desk PC\n2,Stage cam\nOutput,Label,Source\n1,Projector,Desk PC\n",
              "INPUT LABELS:\n0 Desk PC\n1 Stage cam\n\nOUTPUT LABELS:\n0 Projector\n\n",
              "input labels:\r\n0 Old\r\n1\tStage cam\r\n\r\nACK\r\n\r\nINPUT LABELS:\r\n0 Desk "
              "PC\r\nOUTPUT LABELS:\r\n0 Projector",
              "PROTOCOL PREAMBLE:\nVersion: 2.7\n\nVIDEOHUB DEVICE:\nVideo inputs: 10\n\nINPUT "
              "LABELS:\n0 Desk PC\n1 Stage cam\n8 Off\n9 Unknown\n\n"
              "OUTPUT LABELS:\n0 Projector\n\nNETWORK INTERFACE 0:\n0 Other\n\nVIDEO OUTPUT "
              "ROUTING:\n0 1\n\nEND PRELUDE:\n\n"})
            QTest::newRow(QByteArray(text).left(30).simplified()) << QByteArray(text);
    }

    void everyLayoutGivesTheSame()
    {
        QFETCH(const QByteArray, bytes);
        QCOMPARE(imported(bytes),
                 "VS-808 input 1 Desk PC, VS-808 input 2 Stage cam, VS-808 output 1 Projector");
    }

    void aNumberMayBeInScientificForm()
    {
        QCOMPARE(imported("Number,Input\n1E+00,A\n1.20E+01,B\n", {"VS-1202N"}),
                 "VS-1202N input 1 A, VS-1202N input 12 B");
        VERIFY_HAS(imported("Number,Input\n1.5E+00,A\n"), "has no input");
    }

    void aLabelMayBeAColumnsName()
    {
        QCOMPARE(imported("Port,Type,Name\n1,in,Source\n2,out,Name\n"),
                 "VS-808 input 1 Source, VS-808 output 2 Name");
        QCOMPARE(
            imported(
                "device,kind,number,label,name,port\nK8090,relay,1,\"x\nINPUT LABELS:\",b,c\n"),
            "K8090 relay 1 x\nINPUT LABELS:");
    }

    void theDeviceIsChosenOrTheOnlyOneThatFits()
    {
        const QStringList models{"VS-606", "VS-808", "K8090"};
        VERIFY_HAS(imported("Number,Input\n1,A\n", models),
                   "--device with one of: VS-606, VS-808.");
        QCOMPARE(imported("Number,Input\n1,A\n", models, "VS-606"), "VS-606 input 1 A");
        QCOMPARE(imported("Number,Input\n7,A\n", models), "VS-808 input 7 A");
        QCOMPARE(imported("Relay,Name\n7,A\n", models), "K8090 relay 7 A");
        VERIFY_HAS(imported("Number,Input\n1,A\n9,B\n", models), "line 3: VS-808 has no input");
        VERIFY_HAS(imported("Number,Input\n0,A\n", models), "from 1 to 8");
        VERIFY_HAS(imported("Number,Input\n1,A\n", models, "K8090"), "has no input");
        VERIFY_HAS(imported("Number,Input\n1,A\n", {}), "no devices");
    }

    void whatIsAmbiguousNamesItsColumns()
    {
        for (const auto &[text, cause] : QList<std::pair<QByteArray, QString>>{
                 {"Number,Name\n1,A\n", R"("Number", "Name" do not say whether "Name")"},
                 {"Input,Output\nA,B\n", R"("Input", "Output" do not say which has the numbers)"},
                 {"Port,Type,Label,Name\n1,in,A,B\n", R"(in both "Label" and "Name")"},
                 {"Port,Channel,Input\n1,2,A\n", "a number in more than one"},
                 {"Number,Destination,Source\n1,A,2\n2,B,1\n", R"(routes under "Source")"},
                 {"Number,Output,Input\n1,A,2\n2,B,off\n", R"(routes under "Input")"},
                 {"Number,Output,Input\n1,A,Desk\n2,B,Desk\n", R"(routes under "Input")"},
                 {"Number,Output,Source\n1,A,Camera\n2,B,Desk\n", R"(routes under "Source")"},
                 {"Number,Input\n1,Desk\nNumber,Output,Input\n2,B,Desk\n",
                  R"(routes under "Input")"},
                 {"Outputs\nNumber,Source\n1,Camera\n", "that the title above them names"},
                 {"Port,Type,Name,New\n1,input,Desk,yes\n", "what is new"},
                 {"Number,Input,Output,New Label\n1,a,b,c\n", "do not say whether"},
                 {"Box,Type,Port,Name\nK8090,input,1,A\nVS-808,input,2,B\n",
                  "all of it would go to VS-808"},
                 {"K8090\nNumber,Input\n1,A\n", "all of it would go to VS-808"},
                 {"Port,Type,Input\n1,out,A\n", "the kind twice"},
                 {"Buchse,Text\n1,A\n", R"(begins with "Buchse,Text")"},
                 {"Number,Input\n1,A\nNumber,Source\n1,B\n", "another label on line 2"},
                 {"INPUT LABELS:\nDesk PC\n", "line 2"}})
            VERIFY_HAS(imported(text), cause);
    }

    void aWorkbookIsCalledOne()
    {
        for (const QByteArray &start : {QByteArray("PK\3\4\x14\0\xFF\xFE\xFD\xFC", 10),
                                        QByteArray::fromHex("D0CF11E0A1B11AE10000")})
            VERIFY_HAS(imported(start), "is a workbook. Save it as CSV");
    }

    void aStrayByteInUtf8IsRefused()
    {
        for (const QString word : {"Gérard", "Dvořák", "Čech", "–", "Зал", "大厅", "🎥"})
            VERIFY_HAS(decodeText("x\nNo\xEBl " + word.toUtf8(), "l.csv").error().text,
                       "l.csv, line 2: this is not UTF-8");
        VERIFY_HAS(decodeText("x\ncaf\xC3", "l.csv").error().text, "line 2: this is not UTF-8");
    }

    void aDumpsRoutesBecomeAPreset()
    {
        const RackConfig rack = rackOf({"VS-606", "VS-1202N", "K8090"});
        const QByteArray dump =
            "INPUT LABELS:\n6 Off\n7 Unknown\n\nVIDEO OUTPUT LOCKS:\n0 U\n\n"
            "VIDEO OUTPUT ROUTING:\n0 1\n1 0\n2 6\n3 7\n4 -1\n\nVIDEO OUTPUT ROUTING:\n1 5\n\n";
        QVERIFY(isHubText(dump));
        const Result<Preset> preset = presetOfHubText(dump, "/x/Gala night.txt", rack, {});
        VERIFY_OK(preset);
        QCOMPARE(preset->name, "Gala night");
        QCOMPARE(partOf(*preset, "VS-606")->routes, (QMap<int, int>{{1, 2}, {2, 6}, {3, 0}}));
        QCOMPARE(preset->warnings.size(), 2);
        VERIFY_HAS(presetOfHubText(dump, "d", rack, "VS-1202N").error().text,
                   "6 inputs and 3 outputs");
        VERIFY_HAS(presetOfHubText("VIDEO OUTPUT ROUTING:\n0 a\n", "d", rack, {}).error().text,
                   "line 2");
        QVERIFY(!isHubText("/*\nVIDEO OUTPUT ROUTING:\n*/" + presetText("P")));
    }
};

RACKPANEL_SUITE(LabelLayoutsTest)

} // namespace rackpanel::test

#include "label_layouts_test.moc"
