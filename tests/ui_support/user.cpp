#include "tests/ui_support/user.h"

#include "tests/support/program.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/misclick_guard.h"
#include "ui/window/main_window.h"

#include <QAbstractButton>
#include <QAbstractItemView>
#include <QApplication>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QMainWindow>
#include <QMenu>
#include <QMenuBar>
#include <QScrollArea>

namespace rackpanel::test::user {
namespace {

void awaitSaves()
{
    const auto isSaving = [](QWidget *widget) {
        auto *window = qobject_cast<ui::MainWindow *>(widget);
        Seat *seat = window ? window->session().seat() : nullptr;
        const auto *dialog = qobject_cast<ui::Dialog *>(widget);
        return (seat && seat->isConnected() && seat->editor().isBusy())
               || (dialog && dialog->isVisible() && dialog->isWaiting());
    };
    waitUntil(
        [&isSaving] { return std::ranges::none_of(QApplication::topLevelWidgets(), isSaving); });
}

QString withoutMnemonic(const QString &text)
{
    return text.section('\t', 0, 0).section('\n', 0, 0).remove('&').remove(QChar(0x2026));
}

template <typename Holder>
void clickAction(Holder *holder, const QString &text)
{
    for (QAction *action : holder->actions()) {
        if (action->isVisible() && withoutMnemonic(action->text()) == text) {
            // Without a move before it, a menu takes a click for the end of the one that opened it.
            point(holder, holder->actionGeometry(action).center(), Mouse::Hover);
            point(holder, holder->actionGeometry(action).center());
            return;
        }
    }
    qFatal("No menu item \"%s\"", qPrintable(text));
}

} // namespace

void await(const std::function<bool()> &condition, const QString &what)
{
    if (!QTest::qWaitFor(condition, 15'000))
        qFatal("Waited in vain for %s", qPrintable(what));
}

QWidget *front()
{
    if (QWidget *popup = QApplication::activePopupWidget())
        return popup;
    if (QWidget *modal = QApplication::activeModalWidget())
        return modal;
    for (QWidget *window : QApplication::topLevelWidgets()) {
        if (window->isVisible() && qobject_cast<QMainWindow *>(window))
            return window;
    }
    qFatal("No window is open");
}

QWidget *dialog(const QString &title)
{
    await([&title] { return isDialogOpen() && front()->windowTitle().startsWith(title); }, title);
    return front();
}

bool isDialogOpen()
{
    return QApplication::activeModalWidget() != nullptr;
}

QWidget *findWidget(QWidget *parent, const QMetaObject &type, const QString &name)
{
    QWidget *found = nullptr;
    await(
        [&] {
            for (QWidget *widget : parent->findChildren<QWidget *>(name)) {
                if (!found && widget->isVisible() && type.cast(widget))
                    found = widget;
            }
            return found != nullptr;
        },
        type.className() + (' ' + name));
    return found;
}

QAbstractButton *button(QWidget *parent, const QString &text)
{
    QAbstractButton *found = nullptr;
    await(
        [&] {
            for (QAbstractButton *each : parent->findChildren<QAbstractButton *>()) {
                if (each->isVisible() && withoutMnemonic(each->text()) == text)
                    found = each;
            }
            return found != nullptr;
        },
        text);
    return found;
}

QString shown(QWidget *parent, const QString &name)
{
    QStringList texts;
    for (const QLabel *label : parent->findChildren<QLabel *>(name)) {
        if (label->isVisible())
            texts << label->text();
    }
    return texts.join('\n');
}

QStringList rows(const QAbstractItemView *view)
{
    const QAbstractItemModel &model = *view->model();
    QStringList all;
    for (int row = 0; row < model.rowCount(); ++row) {
        QStringList cells;
        for (QModelIndex cell = model.index(row, 0); cell.isValid();
             cell = cell.siblingAtColumn(cell.column() + 1))
            cells << cell.data().toString();
        all << cells.join(" | ");
    }
    return all;
}

void point(QWidget *widget, QPoint position, Mouse mouse)
{
    QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
    for (QWidget *outer = widget; !outer->isWindow(); outer = outer->parentWidget()) {
        if (auto *page = qobject_cast<QScrollArea *>(outer)) {
            const QPoint place = widget->mapTo(page->widget(), position);
            page->ensureVisible(place.x(), place.y(), 5, 5);
        }
    }
    if (mouse != Mouse::Hover && mouse != Mouse::Release && mouse != Mouse::HastyClick)
        await([widget] { return !ui::MisclickGuard::areClicksSuspended(widget); },
              "the controls to stand still");
    QWindow *window = widget->window()->windowHandle();
    const QPoint place = widget->mapTo(widget->window(), position);
    if (mouse == Mouse::Hover)
        QTest::mouseMove(window, place);
    else if (mouse == Mouse::Click || mouse == Mouse::HastyClick)
        QTest::mouseClick(window, Qt::LeftButton, {}, place);
    else if (mouse == Mouse::DoubleClick)
        QTest::mouseDClick(window, Qt::LeftButton, {}, place);
    else if (mouse == Mouse::Press)
        QTest::mousePress(window, Qt::LeftButton, {}, place);
    else
        QTest::mouseRelease(window, Qt::LeftButton, {}, place);
    if (mouse == Mouse::Click || mouse == Mouse::Release)
        awaitSaves();
}

void click(QWidget *widget)
{
    QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
    point(widget, qobject_cast<QCheckBox *>(widget) ? QPoint(7, widget->height() / 2)
                                                    : widget->rect().center());
}

void click(const QString &text)
{
    QAbstractButton *target = button(front(), text);
    await([target] { return target->isEnabled(); }, text + " to be enabled");
    click(target);
}

void clickRow(QAbstractItemView *view, const QString &text, Mouse mouse)
{
    QModelIndexList found;
    await(
        [&] {
            found = view->model()->match(view->model()->index(0, 0), Qt::DisplayRole, text, 1,
                                         Qt::MatchContains | Qt::MatchCaseSensitive
                                             | Qt::MatchRecursive);
            return !found.isEmpty();
        },
        text);
    view->scrollTo(found.first());
    // At the left end, where a row has its tick box.
    const QRect row = view->visualRect(found.first());
    point(view->viewport(), {row.left() + 9, row.center().y()}, mouse);
}

void turnWheel(QWidget *widget)
{
    const QPointF centre = widget->rect().center();
    for (const int turn : {120, 120, -120}) {
        QWheelEvent event(centre, widget->mapToGlobal(centre), {}, {0, turn}, Qt::NoButton, {},
                          Qt::NoScrollPhase, false);
        QCoreApplication::sendEvent(widget, &event);
    }
}

void press(QKeyCombination keys)
{
    // There is no window manager to hand the focus back after a dialog.
    QWidget *window = front();
    if (!window->isActiveWindow()) {
        window->activateWindow();
        await([window] { return window->isActiveWindow(); }, "the focus");
    }
    QTest::keyClick(window->windowHandle(), keys.key(), keys.keyboardModifiers());
    awaitSaves();
}

void type(const QString &text)
{
    press(Qt::CTRL | Qt::Key_A);
    press(Qt::Key_Backspace);
    if (!text.isEmpty())
        QTest::sendKeyEvent(QTest::Click, front()->windowHandle(), Qt::Key_unknown, text, {});
    awaitSaves();
}

void type(QWidget *field, const QString &text)
{
    click(field);
    type(text);
}

void choose(QComboBox *box, const QString &text)
{
    point(box, {box->width() - 8, box->height() / 2});
    await([box] { return box->view()->isVisible(); }, "a list to drop down");
    const int row = box->findText(text, Qt::MatchContains);
    if (row < 0)
        qFatal("No choice \"%s\"", qPrintable(text));
    press(Qt::Key_Home);
    for (int step = 0; step < row; ++step)
        press(Qt::Key_Down);
    press(Qt::Key_Return);
}

void pick(const QStringList &path)
{
    for (const QString &text : path) {
        QWidget *holder = front();
        if (auto *menu = qobject_cast<QMenu *>(holder))
            clickAction(menu, text);
        else
            clickAction(holder->findChild<QMenuBar *>(), text);
        await([holder] { return QApplication::activePopupWidget() != holder; }, text);
    }
}

void pickFile(const QString &title, const QString &path)
{
    QWidget *chooser = dialog(title);
    auto *field = find<QLineEdit>(chooser, "fileNameEdit");
    // Typing would drop down a list of completions.
    field->setText(path);
    press(Qt::Key_Return);
    QCoreApplication::processEvents();
}

} // namespace rackpanel::test::user
