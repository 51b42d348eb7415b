#pragma once

#include "ui/widgets/plain_text.h"

#include <QComboBox>
#include <QLineEdit>
#include <QWheelEvent>

#include <functional>

class QMenu;
class QPushButton;
class QToolButton;

namespace rackpanel::ui {

/// Lets the page scroll past instead of changing its value.
class ComboBox : public QComboBox
{
public:
    explicit ComboBox(QWidget *parent = nullptr) : QComboBox(parent)
    {
        setFocusPolicy(Qt::StrongFocus);
    }

protected:
    void wheelEvent(QWheelEvent *event) override { event->ignore(); }
};

/// A line edit that consumes Enter and Escape, which in the main window mean Take and Cancel.
class TextField : public QLineEdit
{
    Q_OBJECT

public:
    using QLineEdit::QLineEdit;

signals:
    void escapePressed();
    /// Not emitted when a popup takes the focus, such as the field's own context menu.
    void focusLost();

protected:
    bool event(QEvent *event) override;
};

/// `name` is its object name.
QLineEdit *createLineEdit(const QString &name, const QString &text,
                          const QString &placeholder = {});
/// A button that never becomes its dialog's default.
QPushButton *plainButton(const QString &text, const std::function<void()> &act);
/// A flat button that shows only its icon. A click does not give it the focus.
QToolButton *iconButton(const QString &iconName, const QString &name);
/// An icon button that opens a menu, which `fill` makes anew each time.
QToolButton *menuButton(const QString &name, const std::function<void(QMenu &)> &fill);
/// Shows a menu that deletes itself, unless `fill` leaves it empty.
void popUpMenu(QWidget *owner, QPoint globalPosition, const std::function<void(QMenu &)> &fill);

/// Call this before hiding `part`. Qt would pass its focus on, perhaps to something that switches.
void dropFocusWithin(const QWidget *part);
/// Shows or hides a button without passing its focus on, perhaps to something that switches.
void showButton(QWidget *button, bool shown);

/// Enables a widget or action and gives it `toolTip`, or disables it with a tooltip that says why.
template <typename Control>
void enableIf(Control *control, bool enabled, const QString &whyNot, const QString &toolTip = {})
{
    control->setEnabled(enabled);
    control->setToolTip(toolTipText(enabled ? toolTip : whyNot));
}

/// By default the style decides the spacing.
template <typename Layout>
Layout *createLayout(QWidget *owner, const QMargins &margins, int spacing = -1)
{
    auto *layout = new Layout(owner);
    layout->setContentsMargins(margins);
    layout->setSpacing(spacing);
    return layout;
}

} // namespace rackpanel::ui
