#pragma once

#include <QComboBox>
#include <QLineEdit>
#include <QWheelEvent>

#include <functional>

class QMenu;
class QToolButton;

namespace rackpanel::ui {

/// A control that lets the page scroll past instead of changing its value.
template <typename Control>
class WheelProof : public Control
{
public:
    explicit WheelProof(QWidget *parent = nullptr) : Control(parent)
    {
        this->setFocusPolicy(Qt::StrongFocus);
    }

protected:
    void wheelEvent(QWheelEvent *event) override { event->ignore(); }
};

using ComboBox = WheelProof<QComboBox>;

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

/// A flat button that shows only its icon. A click does not give it the focus.
QToolButton *iconButton(const QString &iconName, const QString &name);
/// An icon button that opens a menu, which `fill` makes anew each time.
QToolButton *menuButton(const QString &name, const std::function<void(QMenu &)> &fill);
/// Shows a menu that deletes itself, unless `fill` leaves it empty.
void popUpMenu(QWidget *owner, QPoint globalPosition, const std::function<void(QMenu &)> &fill);

/// Call this before hiding `part`. Qt would pass its focus on, perhaps to something that switches.
void dropFocusWithin(const QWidget *part);

} // namespace rackpanel::ui
