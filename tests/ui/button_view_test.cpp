#include "core/base/text.h"
#include "tests/support/suite.h"
#include "tests/ui_support/open_window.h"

#include <QAbstractItemView>

using namespace rackpanel;
using namespace rackpanel::test;
using namespace rackpanel::test::user;

class ButtonViewTest : public QObject
{
    Q_OBJECT

private slots:
    void aSmallScreenHasButtonsForEverything()
    {
        Venue app;
        app.window->resize(800, 480);
        const auto key = [&app](const QString &name) { return find(app.window.get(), name); };
        for (const char *name : {"input8", "input0", "output8"})
            QVERIFY(app.window->rect().contains(
                key(name)->mapTo(app.window.get(), key(name)->rect().bottomRight())));
        // Off ends neither row of numbers.
        QVERIFY(key("input0")->geometry().top() <= key("input4")->geometry().top());
        QVERIFY(key("input0")->geometry().bottom() >= key("input8")->geometry().bottom());
        click(key("input5"));
        click(key("output2"));
        QCOMPARE(key("input2")->accessibleName(), "input 2 to output 2: routed");
        click(key("input5"));
        QTRY_COMPARE(key("output2")->accessibleName(), "output 2: Camera, picked");
        QCOMPARE(app.hall.heard(), "00 82 85");
        click("Undo");
        QTRY_COMPARE(app.hall.routes(), "1 2 3 4 5 6 7 8");

        click(key("lock"));
        click(key("input7"));
        AWAIT_HAS(app.notice(), "Locked");
        click("Take Mode");
        click("Relays");
        app.clickRelay(2, "on");
        click("Presets");
        clickRow(find<QAbstractItemView>(front(), "presetKeys"), "Show");
        QCOMPARE(app.power.switchings(), 0);
        click("Take 4");
        app.settle();
        QCOMPARE(app.hall.routes(), "5 2 3 4 5 6 7 8");
        QCOMPARE(toText(app.power.card().relaysOn()), "1, 2");
    }

    void buttonsWorkByKeyboardAndAtAnySize()
    {
        Venue app;
        press(Qt::CTRL | Qt::Key_B);
        const QWidget *first = find(app.window.get(), "output1");
        for (int stop = 0; stop < 12 && !first->hasFocus(); ++stop)
            press(Qt::Key_Tab);
        for (const Qt::Key key :
             {Qt::Key_Space, Qt::Key_Down, Qt::Key_Right, Qt::Key_Right, Qt::Key_Space})
            press(key);
        QTRY_COMPARE(app.hall.heard(), "00 81 83");
        press(Qt::CTRL | Qt::Key_L);
        AWAIT_HAS(first->accessibleName(), "locked");
        press(Qt::CTRL | Qt::Key_1);
        QTRY_COMPARE(app.hall.switcher().route(2), 5);

        // The grid can be had on a small screen too, without the side panes.
        app.window->resize(800, 480);
        press(Qt::CTRL | Qt::Key_B);
        QVERIFY(app.grid("hall").viewport()->rect().contains(
            app.grid("hall").visualRect(app.cell("hall", offInput, 1))));
        QVERIFY(!app.window->findChild<QWidget *>("presets")->isVisible());
    }
};

RACKPANEL_SUITE(ButtonViewTest)
#include "button_view_test.moc"
