#include "ui/widgets/dialog.h"

#include "ui/widgets/plain_text.h"

#include <QEvent>
#include <QFileDialog>
#include <QHeaderView>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QTreeWidget>

namespace rackpanel::ui {

Dialog::Dialog(const QString &title, QWidget *parent)
    : QDialog(parent),
      m_body(new QVBoxLayout),
      m_error(new PlainLabel({}, &Theme::failed)),
      m_buttons(new QDialogButtonBox)
{
    setWindowTitle(title);
    setAttribute(Qt::WA_DeleteOnClose);
    setMinimumWidth(420);
    m_error->setObjectName("error");
    m_error->hide();
    auto *layout = new QVBoxLayout(this);
    layout->setContentsMargins(16, 16, 16, 12);
    layout->setSpacing(10);
    layout->addLayout(m_body, 1);
    layout->addWidget(m_error);
    layout->addWidget(m_buttons);
    connect(m_buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
}

QPushButton *Dialog::setWork(const QString &verb, const Work &work)
{
    m_buttons->addButton(QDialogButtonBox::Cancel);
    QPushButton *button = m_buttons->addButton(verb, QDialogButtonBox::AcceptRole);
    button->setObjectName("accept");
    button->setDefault(true);
    connect(button, &QPushButton::clicked, this, [this, work] {
        if (check(work()))
            accept();
    });
    return button;
}

void Dialog::setApply(const Work &work)
{
    m_buttons->addButton(QDialogButtonBox::Close);
    QPushButton *apply = m_buttons->addButton(QDialogButtonBox::Apply);
    apply->setObjectName("accept");
    apply->setDefault(true);
    connect(apply, &QPushButton::clicked, this, [this, work] { check(work()); });
}

void Dialog::addButton(const QString &text, const std::function<void()> &act)
{
    connect(m_buttons->addButton(text, QDialogButtonBox::ActionRole), &QPushButton::clicked, this,
            act);
}

bool Dialog::check(const Result<> &result)
{
    m_error->showText(result.error().text);
    return bool(result);
}

bool Dialog::event(QEvent *event)
{
    const bool handled = QDialog::event(event);
    // A window does not grow by itself for text that wraps.
    if ((event->type() == QEvent::LayoutRequest || event->type() == QEvent::Show)
        && hasHeightForWidth())
        resize(width(), std::max(height(), layout()->totalMinimumHeightForWidth(width())));
    return handled;
}

void confirm(QWidget *parent, const QString &title, const QString &question, const QString &verb,
             const std::function<void()> &then)
{
    auto *dialog = new Dialog(title, parent);
    dialog->body().addWidget(new PlainLabel(question));
    dialog->setWork(verb, [] { return Result<>(); });
    QObject::connect(dialog, &QDialog::accepted, parent, then);
    dialog->buttons().button(QDialogButtonBox::Cancel)->setDefault(true);
    dialog->buttons().button(QDialogButtonBox::Cancel)->setFocus();
    dialog->open();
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

void askText(QWidget *parent, const QString &title, const QString &prompt, const QString &text,
             const QString &verb, const std::function<Result<>(const QString &)> &work,
             QLineEdit *field)
{
    auto *dialog = new Dialog(title, parent);
    field = field ? field : new QLineEdit;
    field->setText(text);
    field->setAccessibleName(prompt);
    field->selectAll();
    dialog->body().addWidget(new PlainLabel(prompt));
    dialog->body().addWidget(field);
    dialog->setWork(verb, [field, work] { return work(field->text().trimmed()); });
    field->setFocus();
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
