#include "core/room/room_document.h"
#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"

#include <QAbstractItemModelTester>
#include <QAccessible>
#include <QApplication>
#include <QClipboard>
#include <QHeaderView>
#include <QLabel>
#include <QScreen>
#include <QStatusBar>
#include <QTcpSocket>
#include <QToolTip>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

class GridTest : public QObject
{
    Q_OBJECT

private slots:
    void clickRoutes_data()
    {
        QTest::addColumn<QString>("model");
        QTest::addColumn<int>("machine");
        QTest::addColumn<int>("input");
        QTest::addColumn<int>("output");
        QTest::addColumn<QString>("bytes");
        QTest::newRow("VS-808") << "VS-808" << 2 << 8 << 5 << "01 85 88";
        QTest::newRow("VS-808 off") << "VS-808" << 8 << offInput << 3 << "07 83 80";
        QTest::newRow("VS-606") << "VS-606" << 1 << 2 << 6 << "00 86 82";
        QTest::newRow("VS-1202N") << "VS-1202N" << 3 << 12 << 1 << "02 97";
        QTest::newRow("VS-1202N off") << "VS-1202N" << 1 << offInput << 2 << "00 9A";
        QTest::newRow("BC-2081S") << "BC-2081S" << 16 << 8 << 1 << "0F 87";
        QTest::newRow("BC-2081S off") << "BC-2081S" << 1 << offInput << 1 << "00 90";
    }

    void clickRoutes()
    {
        QFETCH(QString, model);
        QFETCH(int, machine);
        QFETCH(int, input);
        QFETCH(int, output);
        QFETCH(QString, bytes);
        Cable cable(model, {machine});
        OpenWindow app;
        app.open(cable.link(R"({"id": "unit", "model": ")" + model.toUtf8() + R"(", "machine": )"
                            + QByteArray::number(machine) + '}'));
        const QAbstractItemModelTester tester(&app.grid("unit").crosspoints());
        QCOMPARE(shown(app.panel("unit"), "state"), "Online");
        QCOMPARE(cable.switchings(), 0);
        cable.forget();

        app.clickCell("unit", input, output);
        QTRY_COMPARE(app.cellState("unit", input, output), "routed");
        QCOMPARE(app.cellState("unit", output, output), "not routed");
        QCOMPARE(cable.heard(), bytes);
        QCOMPARE(cable.switcher(machine).route(output), input);
    }

    void allRowRoutesEveryOutput()
    {
        Cable cable("VS-606");
        OpenWindow app;
        app.open(cable.link(R"({"id": "unit", "model": "VS-606"})"));
        cable.forget();
        app.clickCell("unit", 4, ui::CrosspointModel::allOutputs);
        app.settle();
        // The unit may really be a VS-808, so the command for all outputs is not used.
        QCOMPARE(cable.heard(), "00 81 84 00 82 84 00 83 84 00 85 84 00 86 84 00 84 84");
        for (int output = 1; output <= 6; ++output)
            QCOMPARE(app.cellState("unit", 4, output), "routed");
    }

    void unansweredClickIsNeverShownAsRouted()
    {
        Venue app;
        app.hall.switcher().setPlugged(false);
        app.clickCell("hall", 3, 1);
        app.catchUp();
        QCOMPARE(app.cellState("hall", 3, 1), "waiting for the device");
        QCOMPARE(app.cellState("hall", 1, 1), "routed");

        QTRY_COMPARE(shown(app.panel("hall"), "state"), "Offline");
        QCOMPARE(app.cellState("hall", 3, 1), "failed");
        QCOMPARE(app.cellState("hall", 1, 1), "unknown, last seen routed");
        QCOMPARE(app.cellState("hall", 2, 1), "unknown");
        VERIFY_HAS(shown(app.panel("hall"), "trouble"), "cable");
        AWAIT_HAS(app.notice(), "output 1 (Projector) failed");
        QVERIFY(!isDialogOpen());

        app.hall.switcher().setPlugged(true);
        QTRY_COMPARE(app.cellState("hall", 1, 1), "routed");
        QCOMPARE(app.hall.switchings(), 0);
    }

    void hundredClicksEndInTheLast()
    {
        Venue app;
        for (int click = 0; click < 100; ++click)
            app.clickCell("hall", 1 + click % 7, 1);
        app.settle();
        QCOMPARE(app.hall.switcher().route(1), 2);
        QCOMPARE(app.cellState("hall", 2, 1), "routed");
        QCOMPARE(app.notice(), "");
    }

    void whatIsOnScreenEqualsAFreshPainting()
    {
        Venue app(R"("videohub": {"listen": "127.0.0.1:0"})");
        const auto isFresh = [&app] {
            QCoreApplication::processEvents();
            const QImage onScreen = app.window->screen()->grabWindow(app.window->winId()).toImage();
            return onScreen.convertToFormat(QImage::Format_RGB32)
                   == app.window->grab().toImage().convertToFormat(QImage::Format_RGB32);
        };
        // Only what has changed is repainted, so each kind of change is tried, with no mouse near.
        app.seat().submit({.changes = {{"hall", 1, Route{5}}, {"power", 1, SwitchRelay{true}}}});
        app.settle();
        QVERIFY(QTest::qWaitFor(isFresh));
        QTcpSocket client;
        client.connectToHost(
            QHostAddress::LocalHost,
            static_cast<quint16>(*app.seat().service(ServiceState::Kind::Videohub).port));
        client.write("VIDEO OUTPUT LOCKS:\n1 O\n\n");
        QTRY_COMPARE(app.cellState("hall", 2, 2), "routed, locked");
        QVERIFY(QTest::qWaitFor(isFresh));
        press(Qt::CTRL | Qt::Key_T);
        press(Qt::CTRL | Qt::Key_1);
        QVERIFY(QTest::qWaitFor(isFresh));
        VERIFY_OK(app.editDevice(
            "hall", [](DeviceConfig &hall) { hall.setLabel(LabelKind::Input, 3, "Slides"); }));
        QVERIFY(QTest::qWaitFor(isFresh));
        app.hall.removePort();
        app.power.removePort();
        QTRY_COMPARE(shown(app.window.get(), "summary"), "0 of 2 online");
        QVERIFY(QTest::qWaitFor(isFresh));
    }

    void hoverSaysWhatAClickWouldDo()
    {
        Venue app;
        app.clickCell("hall", 5, 1, Mouse::Hover);
        QTRY_COMPARE(app.window->statusBar()->currentMessage(),
                     "Click to route input 5 (Camera) to output 1 (Projector)");
        QCOMPARE(app.grid("hall").hovered(), app.cell("hall", 5, 1));
    }

    void labelsAreEditedInPlaceAndStayText()
    {
        const QString label = "<b>R&D</b> \"舞台\" שלום";
        Venue app;
        QHeaderView *inputs = app.grid("hall").horizontalHeader();
        point(inputs->viewport(), {inputs->sectionViewportPosition(1) + 9, 9}, Mouse::DoubleClick);
        type(label);
        press(Qt::Key_Return);
        QCOMPARE((*RoomDocument::open(RackPath::of(app.files.path("rack.json"))))
                     ->config()
                     .device("hall")
                     ->label(LabelKind::Input, 2),
                 label);
        press(Qt::Key_Escape);
        QToolTip::showText({}, app.cell("hall", 2, 3).data(Qt::ToolTipRole).toString());
        const QLabel *tip = nullptr;
        for (QWidget *each : QApplication::topLevelWidgets())
            tip = each->windowType() == Qt::ToolTip ? qobject_cast<QLabel *>(each) : tip;
        VERIFY_HAS(tip->text(), label);
        QCOMPARE(tip->textFormat(), Qt::PlainText);
        QToolTip::hideText();

        point(app.grid("hall").verticalHeader()->viewport(), {40, 9}, Mouse::DoubleClick);
        type("Dropped");
        press(Qt::Key_Escape);
        QCOMPARE(app.seat().config().device("hall")->label(LabelKind::Output, 1), "Projector");
        QCOMPARE(app.hall.heard(), "");
    }

    void screenReadersGetNamesAndStates()
    {
        Venue app;
        QAccessibleInterface *grid = QAccessible::queryAccessibleInterface(&app.grid("hall"));
        QCOMPARE(grid->text(QAccessible::Name), "Crosspoints of Hall");
        QCOMPARE(grid->tableInterface()->cellAt(0, 4)->text(QAccessible::Name),
                 "input 5 (Camera) to output 1 (Projector): not routed");
        QCOMPARE(grid->tableInterface()->cellAt(7, 7)->text(QAccessible::Name),
                 "input 8 to output 8: routed, locked");
        QCOMPARE(QAccessible::queryAccessibleInterface(&app.relay(1))->text(QAccessible::Name),
                 "relay 1 (Amplifier): off");
    }

    void labelsAreTypedOrPastedInARow()
    {
        Venue app;
        const auto labels = [&app](LabelKind kind) {
            return app.seat().config().device("hall")->labels.value(kind).values().join('|');
        };
        QHeaderView *inputs = app.grid("hall").horizontalHeader();
        point(inputs->viewport(), {inputs->sectionViewportPosition(6) + 9, 9}, Mouse::DoubleClick);
        for (const auto &[text, key] :
             {std::pair("Seven", Qt::Key_Return), std::pair("Eight", Qt::Key_Tab),
              std::pair("First", Qt::Key_Return)}) {
            type(text);
            press(key);
        }
        QCOMPARE(labels(LabelKind::Input), "Camera|Seven|Eight");
        QApplication::clipboard()->setText("B\r\n\r\nD\r\nE\r\nF\r\nG\r\nH\r\nI\r\n");
        press(Qt::CTRL | Qt::Key_V);
        QCOMPARE(labels(LabelKind::Output), "First|B|D|E|F|G|H");
        AWAIT_HAS(app.notice(), "Only 7 of the 8");
        press(Qt::Key_Escape);
        QCOMPARE(app.hall.heard(), "");
    }
};

RACKPANEL_SUITE(GridTest)
#include "grid_test.moc"
