#include "ui/widgets/dialog.h"

#include "core/base/text.h"
#include "ui/help/manual.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog_body.h"
#include "ui/widgets/plain_text.h"

#include <QCheckBox>
#include <QFileDialog>
#include <QHeaderView>
#include <QKeyEvent>
#include <QLineEdit>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QScreen>
#include <QTreeWidget>

namespace rackpanel::ui {

Dialog::Dialog(const QString &title, QWidget *parent)
    : QDialog(parent),
      m_body(new DialogBody),
      m_error(new PlainLabel({}, &Theme::failed)),
      m_waiting(new PlainLabel({}, &Theme::muted, PlainLabel::Overflow::Elide)),
      m_buttons(new QDialogButtonBox)
{
    setWindowTitle(title);
    setAttribute(Qt::WA_DeleteOnClose);
    setMinimumWidth(420);
    m_error->setObjectName("error");
    m_error->hide();
    auto *layout = createLayout<QVBoxLayout>(this, {14, 14, 14, 10}, 10);
    layout->addWidget(m_body, 1);
    layout->addWidget(m_error);
    auto *footer = new QHBoxLayout;
    footer->addWidget(m_waiting, 1);
    footer->addWidget(m_buttons);
    layout->addLayout(footer);
    m_waiting->hide();
    connect(m_buttons, &QDialogButtonBox::rejected, this, [this] {
        // Cancel says what it does, and Close does not.
        if (m_buttons->button(QDialogButtonBox::Cancel) || !asksBeforeLeaving())
            reject();
    });
    connect(m_body, &DialogBody::neededSizeChanged, this, &Dialog::fit);
}

QVBoxLayout &Dialog::body()
{
    return m_body->column();
}

QString Dialog::manualPage() const
{
    for (const QWidget *each = this; each; each = each->parentWidget()) {
        if (const auto *dialog = qobject_cast<const Dialog *>(each);
            dialog && !dialog->m_manualPage.isEmpty())
            return dialog->m_manualPage;
    }
    return "operating.md";
}

QPushButton *Dialog::addVerb(const QString &verb)
{
    m_buttons->addButton(QDialogButtonBox::Cancel);
    QPushButton *button = m_buttons->addButton(verb, QDialogButtonBox::AcceptRole);
    button->setObjectName("accept");
    button->setDefault(true);
    return button;
}

QPushButton *Dialog::setWork(const QString &verb, const Work &work)
{
    QPushButton *button = addVerb(verb);
    connect(button, &QPushButton::clicked, this, [this, work] {
        if (check(work()))
            accept();
    });
    return button;
}

void Dialog::addText(const QString &text)
{
    body().addWidget(new PlainLabel(text));
}

void Dialog::addHint(const QString &text)
{
    body().addWidget(new PlainLabel(text, &Theme::muted));
}

QLineEdit *Dialog::addField(const QString &prompt, const QString &text, QLineEdit *field)
{
    field = field ? field : new QLineEdit;
    field->setText(text);
    field->setAccessibleName(prompt);
    field->selectAll();
    addText(prompt);
    body().addWidget(field);
    field->setFocus();
    return field;
}

void Dialog::openOnCancel()
{
    QPushButton *cancel = m_buttons->button(QDialogButtonBox::Cancel);
    cancel->setDefault(true);
    cancel->setFocus();
    open();
}

void Dialog::setWaiting(const QString &reason)
{
    m_body->setEnabled(reason.isEmpty());
    m_waiting->showText(reason);
}

bool Dialog::isWaiting() const
{
    return !m_body->isEnabled();
}

void Dialog::addButton(const QString &text, const std::function<void()> &act)
{
    connect(m_buttons->addButton(text, QDialogButtonBox::ActionRole), &QPushButton::clicked, this,
            act);
}

void Dialog::showError(const QString &text)
{
    m_error->showText(text);
}

void Dialog::watchFields()
{
    QList<QWidget *> fields = m_body->findChildren<QWidget *>();
    fields.removeIf([](const QWidget *widget) {
        return !(widget->focusPolicy() & Qt::TabFocus) || widget->focusProxy();
    });
    // A single field is soon typed again.
    for (QWidget *field : fields.size() > 1 ? m_body->findChildren<QWidget *>() : QWidgetList()) {
        if (const auto *edit = qobject_cast<QLineEdit *>(field))
            connect(edit, &QLineEdit::textEdited, this, &Dialog::noteEdit, Qt::UniqueConnection);
        else if (const auto *box = qobject_cast<QComboBox *>(field))
            connect(box, &QComboBox::activated, this, &Dialog::noteEdit, Qt::UniqueConnection);
        else if (const auto *tick = qobject_cast<QCheckBox *>(field))
            connect(tick, &QCheckBox::clicked, this, &Dialog::noteEdit, Qt::UniqueConnection);
    }
}

bool Dialog::asksBeforeLeaving()
{
    // A dialog with nothing to confirm saves as it goes.
    if (!m_isEdited || isWaiting() || !m_buttons->findChild<QPushButton *>("accept"))
        return false;
    confirm(this, tr("Not Saved"), tr("What you have entered is not saved."), tr("Drop It"),
            [this] {
                // Queued: if both closed at once, the window beneath would not get the focus back.
                QMetaObject::invokeMethod(this, &QDialog::reject, Qt::QueuedConnection);
            })
        ->buttons()
        .button(QDialogButtonBox::Cancel)
        ->setText(tr("Keep Editing"));
    return true;
}

void Dialog::closeEvent(QCloseEvent *event)
{
    if (event->spontaneous() && asksBeforeLeaving())
        event->ignore();
    else
        QDialog::closeEvent(event);
}

bool Dialog::event(QEvent *event)
{
    const bool handled = QDialog::event(event);
    if (event->type() == QEvent::LayoutRequest)
        fit();
    return handled;
}

void Dialog::setVisible(bool visible)
{
    // Before it is shown, since Qt places it by its size.
    if (visible && !isVisible()) {
        ensurePolished();
        if (!testAttribute(Qt::WA_Resized))
            resize(sizeHint().expandedTo(minimumSize()));
        fit();
        watchFields();
    }
    QDialog::setVisible(visible);
}

void Dialog::fit()
{
    constexpr QSize windowFrame(8, 32);
    // At a scale such as 1.5, the size that a window gets is rounded.
    constexpr int rounding = 2;
    if (!testAttribute(Qt::WA_Resized) || isMaximized())
        return;
    const QRect room =
        (isVisible() || !parentWidget() ? this : parentWidget())->screen()->availableGeometry();
    const QMargins margins = layout()->contentsMargins();
    const int sides = margins.left() + margins.right();
    const int contents = std::max(m_body->neededSize(0).width(), m_buttons->sizeHint().width());
    const int wide = std::min(room.width() - windowFrame.width(),
                              std::max(width(), contents + sides + rounding));
    const int below =
        m_buttons->sizeHint().height() + layout()->spacing()
        + (m_error->isHidden() ? 0 : m_error->heightForWidth(wide - sides) + layout()->spacing());
    const int needed = margins.top() + m_body->neededSize(wide - sides - rounding).height() + below
                       + margins.bottom() + rounding;
    const QSize before = size();
    resize(wide, std::min(room.height() - windowFrame.height(), std::max(height(), needed)));
    if (const int over = frameGeometry().bottom() - room.bottom();
        isVisible() && size() != before && over > 0)
        move(x(), y() - over);
}

void Dialog::keyPressEvent(QKeyEvent *event)
{
    if (event->key() == Qt::Key_F1)
        showManual(manualPage());
    else if (!event->matches(QKeySequence::Cancel) || !asksBeforeLeaving())
        QDialog::keyPressEvent(event);
}

Dialog *confirm(QWidget *parent, const QString &title, const QString &question, const QString &verb,
                const std::function<void()> &then)
{
    auto *dialog = new Dialog(title, parent);
    dialog->addText(question);
    dialog->setWork(verb, [] { return Result<>(); });
    QObject::connect(dialog, &QDialog::accepted, parent, then);
    dialog->openOnCancel();
    return dialog;
}

void showText(QWidget *parent, const QString &title, const QString &text)
{
    auto *dialog = new Dialog(title, parent);
    auto *view = new QPlainTextEdit(text);
    view->setReadOnly(true);
    view->setAccessibleName(title);
    dialog->body().addWidget(view);
    dialog->buttons().addButton(QDialogButtonBox::Close);
    dialog->resize(680, text.size() > 500 ? 420 : 200);
    dialog->open();
}

void askFile(QWidget *parent, FileUse use, const QString &title, const QString &start,
             const QString &suffix, const std::function<void(const QString &)> &then)
{
    auto *dialog = new QFileDialog(
        parent, title, start,
        Dialog::tr("%1 files (*.%2);;All files (*)")
            .arg(suffix.toUpper().replace(' ', ", "), suffix.split(' ').join(" *.")));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    if (use == FileUse::Save) {
        dialog->setAcceptMode(QFileDialog::AcceptSave);
        dialog->setDefaultSuffix(suffix);
    } else {
        dialog->setFileMode(QFileDialog::ExistingFile);
    }
    // Queued, since opening another rack deletes the parents of open dialogs.
    QObject::connect(dialog, &QFileDialog::fileSelected, parent, then, Qt::QueuedConnection);
    dialog->open();
}

QListWidget *createLineList(const QString &name, const QStringList &lines)
{
    auto *list = new QListWidget;
    list->setAccessibleName(name);
    list->setSelectionMode(QAbstractItemView::NoSelection);
    list->setWordWrap(true);
    list->setTextElideMode(Qt::ElideNone);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list->setResizeMode(QListView::Adjust);
    list->setSpacing(2);
    setLines(*list, lines);
    return list;
}

void setLines(QListWidget &list, const QStringList &lines)
{
    list.clear();
    for (const QString &line : lines)
        list.addItem(printable(line));
}

QTreeWidget *createTable(const QString &name, const QStringList &headers)
{
    auto *table = new QTreeWidget;
    table->setAccessibleName(name);
    table->setHeaderLabels(headers);
    table->setRootIsDecorated(false);
    table->setUniformRowHeights(true);
    table->setAllColumnsShowFocus(true);
    table->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table->header()->setMaximumSectionSize(420);
    return table;
}

} // namespace rackpanel::ui
