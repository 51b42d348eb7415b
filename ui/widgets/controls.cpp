#include "ui/widgets/controls.h"

#include "ui/style/icons.h"

#include <QMenu>
#include <QMouseEvent>
#include <QPushButton>
#include <QToolButton>

namespace rackpanel::ui {

namespace {

/// Ignores the right button, whose release could otherwise trigger the item under the pointer.
class LeftClickMenu final : public QMenu
{
public:
    using QMenu::QMenu;

protected:
    void mouseReleaseEvent(QMouseEvent *event) override
    {
        if (event->button() == Qt::LeftButton)
            QMenu::mouseReleaseEvent(event);
    }
};

} // namespace

bool TextField::event(QEvent *event)
{
    if (event->type() == QEvent::FocusOut
        && static_cast<QFocusEvent *>(event)->reason() != Qt::PopupFocusReason)
        emit focusLost();
    const bool isKey =
        event->type() == QEvent::ShortcutOverride || event->type() == QEvent::KeyPress;
    const int key = isKey ? static_cast<QKeyEvent *>(event)->key() : 0;
    if (key != Qt::Key_Return && key != Qt::Key_Enter && key != Qt::Key_Escape)
        return QLineEdit::event(event);
    if (event->type() == QEvent::KeyPress)
        key == Qt::Key_Escape ? emit escapePressed() : emit returnPressed();
    event->accept();
    return true;
}

QLineEdit *createLineEdit(const QString &name, const QString &text, const QString &placeholder)
{
    auto *field = new QLineEdit(text);
    field->setObjectName(name);
    field->setPlaceholderText(placeholder);
    return field;
}

QPushButton *plainButton(const QString &text, const std::function<void()> &act)
{
    auto *button = new QPushButton(text);
    button->setAutoDefault(false);
    QObject::connect(button, &QPushButton::clicked, button, act);
    return button;
}

QToolButton *iconButton(const QString &iconName, const QString &name)
{
    auto *button = new QToolButton;
    button->setIcon(icon(iconName));
    button->setIconSize({18, 18});
    button->setAutoRaise(true);
    button->setFocusPolicy(Qt::TabFocus);
    button->setAccessibleName(name);
    button->setToolTip(toolTipText(name));
    return button;
}

QToolButton *menuButton(const QString &name, const std::function<void(QMenu &)> &fill)
{
    QToolButton *button = iconButton("more", name);
    button->setObjectName("more");
    QObject::connect(button, &QToolButton::clicked, button, [button, fill] {
        popUpMenu(button, button->mapToGlobal(button->rect().bottomLeft()), fill);
    });
    return button;
}

void popUpMenu(QWidget *owner, QPoint globalPosition, const std::function<void(QMenu &)> &fill)
{
    auto *menu = new LeftClickMenu(owner);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->setToolTipsVisible(true);
    fill(*menu);
    menu->isEmpty() ? menu->deleteLater() : menu->popup(globalPosition);
}

void dropFocusWithin(const QWidget *part)
{
    if (QWidget *focused = part->window()->focusWidget(); part->isAncestorOf(focused))
        focused->clearFocus();
}

void showButton(QWidget *button, bool shown)
{
    if (!shown)
        button->clearFocus();
    button->setVisible(shown);
}

} // namespace rackpanel::ui
