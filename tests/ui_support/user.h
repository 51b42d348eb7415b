#pragma once

#include <QTest>
#include <QWidget>

class QAbstractButton;
class QAbstractItemView;
class QComboBox;

/// What a user does. Events enter at the window, so a control that is hidden, covered or behind a
/// dialog gets none. What cannot be found ends the test program, since nothing could follow it.
namespace rackpanel::test::user {

void await(const std::function<bool()> &condition, const QString &what);

/// The innermost of the open menu, the open dialog and the main window.
QWidget *front();
/// Waits for a dialog whose title starts with `title`.
QWidget *dialog(const QString &title);
bool isDialogOpen();

QWidget *findWidget(QWidget *parent, const QMetaObject &type, const QString &name);
/// Waits for a visible widget of type T. An empty name matches any.
template <typename T = QWidget>
T *find(QWidget *parent, const QString &name = {})
{
    return static_cast<T *>(findWidget(parent, T::staticMetaObject, name));
}
QAbstractButton *button(QWidget *parent, const QString &text);
/// What the visible label of that name says; empty if there is none.
QString shown(QWidget *parent, const QString &name);
/// Each row as "cell | cell".
QStringList rows(const QAbstractItemView *view);

/// A user waits for a save that a click or a key has begun. HastyClick does not, nor does it wait
/// while MisclickGuard suspends clicks.
enum class Mouse { Hover, Click, HastyClick, DoubleClick, Press, Release };
/// Scrolls the point into view first.
void point(QWidget *widget, QPoint position, Mouse mouse = Mouse::Click);
void click(QWidget *widget);
/// Clicks the button with that text in front(), once it is enabled.
void click(const QString &text);
void clickRow(QAbstractItemView *view, const QString &text, Mouse mouse = Mouse::Click);
void turnWheel(QWidget *widget);

void press(QKeyCombination keys);
/// Replaces the text of the field that has the focus.
void type(const QString &text);
void type(QWidget *field, const QString &text);
/// Picks the first item that contains `text`.
void choose(QComboBox *box, const QString &text);
/// Picks from the open menu, or else the menu bar, and on through submenus.
void pick(const QStringList &path);
/// Answers the file dialog with that title.
void pickFile(const QString &title, const QString &path);

} // namespace rackpanel::test::user
