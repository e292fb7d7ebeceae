"""C programs on the virtual clock."""

import subprocess

import pytest

SOURCE = r"""
#define _GNU_SOURCE
#include <GL/glut.h>
#include <linux/futex.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/select.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>

static long now(void) {
    struct timespec moment;
    clock_gettime(CLOCK_MONOTONIC, &moment);
    return moment.tv_sec * 1000 + moment.tv_nsec / 1000000;
}

static struct timespec in(clockid_t clock, long milliseconds) {
    struct timespec moment;
    clock_gettime(clock, &moment);
    long nanoseconds = moment.tv_nsec + milliseconds * 1000000;
    return (struct timespec){moment.tv_sec + nanoseconds / 1000000000, nanoseconds % 1000000000};
}

static void *wait_for_the_clock(void *unused) {
    for (long end = now() + 30; now() < end;) usleep(1000);
    return NULL;
}

static void *answer_late(void *pipe_end) {
    usleep(100000);
    write(*(int *)pipe_end, "", 1);
    return NULL;
}

#define TIMED(name, ...) { long start = now(); __VA_ARGS__; printf("%s %ld\n", name, now() - start); }

static void waits(void) {
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
    pthread_t thread;
    sem_t semaphore;
    struct timespec end;
    int ends[2];
    sem_init(&semaphore, 0, 0);
    pipe(ends);
    pthread_mutex_lock(&mutex);
    TIMED("sleep", sleep(1000))
    TIMED("usleep", usleep(2500000))
    TIMED("nanosleep", nanosleep(&(struct timespec){200, 0}, NULL))
    TIMED("until", end = in(CLOCK_MONOTONIC, 300000); clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL))
    TIMED("select", select(0, NULL, NULL, NULL, &(struct timeval){400, 0}))
    TIMED("poll", poll(NULL, 0, 500000))
    TIMED("condition", end = in(CLOCK_REALTIME, 20); pthread_cond_timedwait(&condition, &mutex, &end))
    TIMED("semaphore", end = in(CLOCK_REALTIME, 30); sem_timedwait(&semaphore, &end))
    TIMED("thread", pthread_create(&thread, NULL, wait_for_the_clock, NULL); pthread_join(thread, NULL))
    pthread_create(&thread, NULL, answer_late, ends + 1);
    TIMED("answer", printf("%d ", poll(&(struct pollfd){ends[0], POLLIN}, 1, 60000)))
    pthread_create(&thread, NULL, answer_late, ends + 1);
    TIMED("join", end = in(CLOCK_REALTIME, 60000); printf("%d ", pthread_timedjoin_np(thread, NULL, &end)))
    int word = 0;
    TIMED("futex", end = in(CLOCK_MONOTONIC, 40); syscall(SYS_futex, &word, FUTEX_WAIT_BITSET, 0, &end, 0, ~0))
    TIMED("thrd_sleep", thrd_sleep(&(struct timespec){600, 0}, NULL))
    TIMED("spin", for (long until = now() + 50; now() < until;) continue)
}

static void display(void) {
    static int frame;
    struct timeval date;
    gettimeofday(&date, NULL);
    if (frame < 2) printf("%ld.%06ld %d %ld\n", date.tv_sec, date.tv_usec, glutGet(GLUT_ELAPSED_TIME), clock());
    if (++frame == 2) waits();
    glutSwapBuffers();
    glutPostRedisplay();
}

int main(int count, char **words) {
    printf("%ld\n", time(NULL));
    if (count > 1) return 0;
    glutInit(&count, words);
    glutInitDisplayMode(GLUT_DOUBLE);
    glutCreateWindow("");
    glutDisplayFunc(display);
    glutMainLoop();
}
"""
EXPECTED = """\
836222400
836222400.000000 0 1000000
836222400.016666 16 1016666
sleep 1000000
usleep 2500
nanosleep 200000
until 300000
select 400000
poll 500000
condition 20
semaphore 30
thread 0
1 answer 0
0 join 0
futex 40
thrd_sleep 600000
spin 50
"""


@pytest.fixture
def program(shell):
    shell.write(SOURCE, "program.c")
    subprocess.run(["cc", "-w", "program.c", "-o", "program", "-lglut", "-pthread"], cwd=shell.folder, check=True)
    return "./program"


def test_each_way_to_read_the_time_and_to_wait(shell, program, own_cache):
    assert shell("run", "--headless", "--frames", 2, program).stdout == EXPECTED


def test_a_run_that_is_not_recorded_keeps_the_real_time(shell, program):
    assert int(shell("run", "--headless", program, "only the date").stdout) > 1_700_000_000


def test_the_tools_of_a_shell_script_keep_the_real_time(shell, program):
    (shell.folder / shell.write(f"#!/bin/sh\ndate +%s\n{program}\n", "start")).chmod(0o755)
    date, rest = shell("run", "--headless", "--frames", 2, "./start").stdout.split("\n", 1)
    assert (int(date) > 1_700_000_000, rest) == (True, EXPECTED)


DRAWING = """
#include <GL/glut.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/time.h>
#include <unistd.h>
static void open_window(void) {
    glutInitDisplayMode(GLUT_DOUBLE);
    glutCreateWindow("");
}
static void ignore(int number) {}
%s
int main(int count, char **words) {
    glutInit(&count, words);
    %s
}
"""


def run_c(shell, main, functions="", frames=5):
    shell.write(DRAWING % (functions, main), "program.c")
    subprocess.run(["cc", "-w", "program.c", "-o", "program", "-lglut", "-pthread"], cwd=shell.folder, check=True)
    return shell("run", "--headless", "--frames", frames, "./program").stdout


def test_a_program_whose_waits_are_not_seen_still_gets_its_frames(shell):
    main = """
        open_window();
        signal(SIGALRM, ignore);
        setitimer(ITIMER_REAL, &(struct itimerval){{0, 10000}, {0, 10000}}, NULL);
        for (int due = 0;; pause())
            if (glutGet(GLUT_ELAPSED_TIME) >= due) due += 50, puts("frame"), glutSwapBuffers();
    """
    assert run_c(shell, main) == "frame\n" * 5


def test_time_does_not_go_back_for_a_thread_that_begins_to_draw(shell):
    functions = """
        static void *draw(void *unused) {
            open_window();
            for (usleep(100000);; glutSwapBuffers()) printf("%d ", glutGet(GLUT_ELAPSED_TIME));
        }
    """
    main = "pthread_t thread; pthread_create(&thread, NULL, draw, NULL); pthread_join(thread, NULL);"
    assert run_c(shell, main, functions, frames=3).split() == ["100", "100", "116"]


def test_a_forked_watchdog_does_not_skip_its_sleep(shell):
    main = """
        open_window();
        glutSwapBuffers();
        int parent = getpid();
        if (!fork()) {
            close(1), close(2), sleep(5);
            if (getppid() == parent) kill(parent, SIGKILL);
            _exit(0);
        }
        for (;; glutSwapBuffers()) usleep(100000), puts("frame");
    """
    assert run_c(shell, main) == "frame\n" * 4


def test_in_python_only_toolkits_are_on_it_so_that_certificates_stay_valid(shell):
    script = shell.write("""
        import ctypes, legacyarrays
        from PyQt5.QtCore import QDateTime
        print(QDateTime.currentSecsSinceEpoch(), ctypes.CDLL(None).time(None) > 1_700_000_000)
        with legacyarrays.headless(4, 4) as context:
            all(frame + 1 for frame in context.frames())
    """)
    assert shell("run", "--frames", 1, script).stdout == "836222400 True\n"


def test_python_sees_time_pass_before_its_first_frame(shell):
    script = shell.write("""
        import time, legacyarrays
        last = time.time()
        with legacyarrays.headless(4, 4) as context:
            for frame in context.frames():
                print(round(1 / (time.time() - last)) > 1000)
    """)
    assert shell("run", "--frames", 2, script).stdout == "True\nFalse\n"
