#include "ui/widgets/controls.h"

#include "ui/style/icons.h"
#include "ui/widgets/plain_text.h"

#include <QMenu>
#include <QToolButton>

namespace rackpanel::ui {

bool TextField::event(QEvent *event)
{
    if (event->type() == QEvent::FocusOut) {
        const Qt::FocusReason reason = static_cast<QFocusEvent *>(event)->reason();
        if (reason != Qt::PopupFocusReason && reason != Qt::ActiveWindowFocusReason)
            emit focusLost();
    }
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

void editInPlace(QWidget *owner, QRect rect, const QString &text,
                 const std::function<bool(const QString &)> &commit)
{
    auto *field = new TextField(text, owner);
    field->setObjectName("labelEditor");
    field->setAccessibleName(TextField::tr("Label"));
    rect.setWidth(std::min(std::max(rect.width(), 180), owner->width()));
    rect.moveRight(std::min(rect.right(), owner->width() - 1));
    field->setGeometry(rect);
    const auto close = [field, owner] {
        field->disconnect(owner);
        if (field->hasFocus())
            owner->setFocus();
        field->hide();
        field->deleteLater();
    };
    const auto save = [field, text, commit] {
        return field->text() == text || commit(field->text().trimmed());
    };
    QObject::connect(field, &TextField::escapePressed, owner, close);
    QObject::connect(field, &TextField::returnPressed, owner, [save, close] {
        if (save())
            close();
    });
    QObject::connect(field, &TextField::focusLost, owner, [save, close] {
        if (save())
            close();
    });
    field->show();
    field->selectAll();
    field->setFocus();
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
    auto *menu = new QMenu(owner);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->setToolTipsVisible(true);
    fill(*menu);
    menu->isEmpty() ? menu->deleteLater() : menu->popup(globalPosition);
}

} // namespace rackpanel::ui
