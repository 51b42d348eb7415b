#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"
#include "ui/grid/grid_headers.h"
#include "ui/panels/panel_list.h"

#include <QAbstractButton>
#include <QApplication>
#include <QMenu>
#include <QScrollBar>
#include <QWindow>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

/// Nothing switches unless someone asked.
class MisclicksTest : public QObject
{
    Q_OBJECT

    /// Each half goes to the window that is in front by then, as on a desktop.
    static void doubleClickAt(QPoint global)
    {
        // Qt Test stamps its clicks half a second apart.
        const int usual = QApplication::doubleClickInterval();
        QApplication::setDoubleClickInterval(1000);
        for (int half = 0; half < 2; ++half) {
            QWindow *window = front()->windowHandle();
            QTest::mouseClick(window, Qt::LeftButton, {}, window->mapFromGlobal(global));
        }
        QApplication::setDoubleClickInterval(usual);
    }

    static void verifyNothingWasSent(const Venue &app)
    {
        app.settle();
        QCOMPARE(app.hall.switchings() + app.power.switchings(), 0);
    }

private slots:
    void strayKeysAndTheWheel()
    {
        Venue app;
        const auto fumble = [] {
            for (const Qt::Key key :
                 {Qt::Key_Space, Qt::Key_Return, Qt::Key_1, Qt::Key_O, Qt::Key_A})
                press(key);
        };
        fumble();
        app.clickRelay(2, "off");
        fumble();
        clickRow(app.presets(), "Show");
        fumble();
        turnWheel(&app.relay(1));
        turnWheel(app.grid("hall").viewport());
        find(app.panel("power"), "deviceMenu")->setFocus(Qt::TabFocusReason);
        press(Qt::CTRL | Qt::SHIFT | Qt::Key_O);
        fumble();
        verifyNothingWasSent(app);
    }

    void doubleClickThatClosesADialogOverTheGrid()
    {
        Venue app;
        const QRect cell = app.grid("hall").visualRect(app.cell("hall", 7, 5));
        const QPoint place = app.grid("hall").viewport()->mapToGlobal(cell.center());
        press(Qt::SHIFT | Qt::Key_F1);
        const QWidget *close = button(dialog("Keys and Marks"), "Close");
        front()->move(front()->pos() + place - close->mapToGlobal(close->rect().center()));
        QCoreApplication::processEvents();
        doubleClickAt(place);
        QVERIFY(!isDialogOpen());
        verifyNothingWasSent(app);
    }

    void doubleClickThatDismissesANotice()
    {
        Venue app;
        app.window->setOperatorMode(true);
        app.clickCell("hall", 1, 8);
        clickRow(app.presets(), "Show");
        const QWidget *dismiss = find(front(), "dismiss");
        doubleClickAt(dismiss->mapToGlobal(dismiss->rect().center()));
        QCOMPARE(app.notice(), "");
        verifyNothingWasSent(app);
    }

    void doubleClickDoesNotUndoItself()
    {
        Venue app;
        click("Take Mode");
        point(find(&app.relay(1), "on"), {9, 9}, Mouse::DoubleClick);
        QCOMPARE(app.relay(1).noteText(), "staged: on");
        auto *header = find<ui::OutputHeader>(app.panel("hall"));
        point(header->viewport(), header->padlockRect(0).center(), Mouse::DoubleClick);
        QTRY_COMPARE(app.cellState("hall", 1, 1), "routed, locked");
        QVERIFY(!app.window->findChild<QWidget *>("labelEditor"));
    }

    void otherButtonsRecallNothing()
    {
        Venue app;
        const QPoint row = app.presets()->viewport()->mapTo(app.window.get(), QPoint(40, 12));
        QTest::mouseDClick(app.window->windowHandle(), Qt::MiddleButton, {}, row);
        clickRow(app.presets(), "Show");
        click(find(app.presets()->parentWidget(), "more"));
        auto *menu = qobject_cast<QMenu *>(front());
        const QPoint recall = menu->actionGeometry(menu->actions().constFirst()).center();
        point(menu, recall, Mouse::Hover);
        QTest::mouseClick(menu->windowHandle(), Qt::RightButton, {}, recall);
        verifyNothingWasSent(app);
    }

    void fingerThatScrolls()
    {
        Venue app;
        pick({"View", "Density", "Comfortable"});
        app.window->resize(1024, 560);
        const QScrollBar *bar = find<ui::PanelList>(front())->verticalScrollBar();
        QTRY_VERIFY(bar->maximum() > 150);
        QWindow *window = app.window->windowHandle();
        const std::unique_ptr<QPointingDevice> screen(QTest::createTouchDevice());
        const QRect cell = app.grid("hall").visualRect(app.cell("hall", 3, 6));
        QPoint finger = app.grid("hall").viewport()->mapTo(app.window.get(), cell.center());

        QTest::touchEvent(window, screen.get()).press(0, finger);
        await(
            [&] {
                finger.ry() -= 2;
                QTest::touchEvent(window, screen.get()).move(0, finger);
                return bar->value() > 80;
            },
            "the page to follow the finger");
        QTest::touchEvent(window, screen.get()).release(0, finger);
        verifyNothingWasSent(app);
    }
};

RACKPANEL_SUITE(MisclicksTest)
#include "misclicks_test.moc"
