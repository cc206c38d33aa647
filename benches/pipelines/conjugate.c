/* Conjugacy of two words of a free group, by a stack and Knuth, Morris and Pratt's search.
 *
 * The file has a line for the group, which is skipped, and then two lines such as abAB. This prints an x
 * with u = x v x^-1, which may not be reduced, or exits with 1. */
#include <stdio.h>
#include <stdlib.h>

#define INVERSE(letter) ((char)((letter) ^ ('a' ^ 'A')))

typedef struct {
    char *letters;
    size_t outer, core; /* The word is d c d^-1, and these are the lengths of d and c. */
} Word;

static Word read_word(FILE *file) {
    char *line = NULL;
    size_t room = 0, end = 0, outer = 0;
    ssize_t length = getline(&line, &room, file);
    if (length < 0) exit(2);
    for (ssize_t at = 0; at < length && line[at] != '\n'; at++) {
        if (end > 0 && line[end - 1] == INVERSE(line[at])) end--;
        else line[end++] = line[at];
    }
    while (2 * outer + 1 < end && line[outer] == INVERSE(line[end - 1 - outer])) outer++;
    return (Word){line, outer, end - 2 * outer};
}

/* The first place of v in u u, or -1. Both have n letters. */
static long rotation(const char *u, const char *v, size_t n) {
    if (n == 0) return 0;
    unsigned *borders = calloc(n, sizeof *borders);
    if (!borders) exit(2);
    for (size_t at = 1, k = 0; at < n; at++) {
        while (k > 0 && v[at] != v[k]) k = borders[k - 1];
        borders[at] = (unsigned)(k += v[at] == v[k]);
    }
    long found = -1;
    for (size_t at = 0, k = 0; at < 2 * n && found < 0; at++) {
        char letter = u[at < n ? at : at - n];
        while (k > 0 && letter != v[k]) k = borders[k - 1];
        if ((k += letter == v[k]) == n) found = (long)(at + 1 - n);
    }
    free(borders);
    return found;
}

int main(int argc, char **argv) {
    FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
    if (!file) return 2;
    free(read_word(file).letters);
    Word u = read_word(file), v = read_word(file);
    fclose(file);
    long shift = u.core == v.core ? rotation(u.letters + u.outer, v.letters + v.outer, u.core) : -1;
    if (shift >= 0) {
        fwrite(u.letters, 1, u.outer + (size_t)shift, stdout);
        fwrite(v.letters + v.outer + v.core, 1, v.outer, stdout);
        putchar('\n');
    }
    free(u.letters);
    free(v.letters);
    return shift < 0;
}
